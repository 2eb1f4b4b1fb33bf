"""Running out of time at a chosen moment."""

from stripgraph_engine.runtime.deadline import Deadline


class Fuse(Deadline):
    """A deadline that passes when it has been polled so many times. It is its own flag."""

    def __init__(self, polls):
        super().__init__()
        self.flag, self.polls = self, polls

    def __getitem__(self, index):
        self.polls -= 1
        return self.polls < 0

    def watch(self, work):
        return work()

    def abandoning(self, work, edges=None):
        self.check()
        return work()
