"""An independent solver for the weighted instances."""

import functools

from stripgraph_engine.kernel import weighted_instance
from stripgraph_engine.kernel.kernelization import kernelization_for
from tests.oracles import masks


def heaviest(instance):
    """The weight of a heaviest independent set, by branching on a clique."""
    near, weights = masks(instance.graph), instance.weights.tolist()

    @functools.cache
    def best(free):
        if not free:
            return 0
        clique, common, options = 0, free, []
        while common:
            v = common.bit_length() - 1
            clique, common = clique | 1 << v, common & near[v]
            options.append(weights[v] + best(free & ~near[v] & ~(1 << v)))
        return max(best(free & ~clique), *options)

    return best((1 << instance.graph.n) - 1)


def unreduced_instance(layout, name, k):
    """The construction on the strip-structure as given, before any rule."""
    return weighted_instance(kernelization_for(layout.problem(name, k)).kernel())


def weighted_answer(layout, name, k):
    instance = unreduced_instance(layout, name, k)
    return heaviest(instance) >= instance.target
