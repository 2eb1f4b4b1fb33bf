import itertools
import random

from stripgraph_engine.methods.compatible_sets import CompatibleSets
from stripgraph_engine.runtime.deadline import Deadline


def test_selection_agrees_with_brute_force():
    rng = random.Random(0)
    for _ in range(150):
        sets = [set(rng.sample(range(12), rng.randint(1, 4))) for _ in range(rng.randint(0, 10))]
        selection = CompatibleSets(sets, Deadline(), lambda item: [item ^ 1] if item < 4 else [])

        def fit(rows, sets=sets):
            keys = [key for i in rows for key in {x | 1 if x < 4 else x for x in sets[i]}]
            return len(keys) == len(set(keys))

        for count in range(6):
            chosen = selection.choose(count)
            exists = any(map(fit, itertools.combinations(range(len(sets)), count)))
            assert (chosen is not None) == exists
            assert chosen is None or (len(chosen) == count and fit(chosen))
