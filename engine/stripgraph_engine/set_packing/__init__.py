"""Weighted set packing: choose pairwise disjoint sets of the greatest total value.

This solver knows no graph. `solver.pack_sets` is its door. `presolve` shrinks a `system`, `bounds`
prices it, `search` finds good packings, `exact` proves them, and `portfolio` shares the time among
them. They meet in the `incumbent`.
"""
