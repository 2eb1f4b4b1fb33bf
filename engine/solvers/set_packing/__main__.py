"""Fill the compiler's cache with the loops of set packing, by running each on a tiny instance."""

import numpy as np

from engine.compiled import expect_work
from engine.deadline import Deadline
from engine.family import Family
from engine.solvers.set_packing.reduce import reduce
from engine.solvers.set_packing.rounds import Effort, Rounds
from engine.solvers.set_packing.standing import Standing
from engine.solvers.set_packing.system import System

if __name__ == "__main__":
    expect_work(np.inf)
    fano = Family.of([i, (i + 1) % 7, (i + 3) % 7] for i in range(7))  # no bound is tight here
    _, rest = reduce(System.of(fano), Deadline())
    for effort in (Effort(1, 0, 1), Effort(1, 1, 0)):
        Rounds(Standing(rest), 0).play(effort, Deadline())
