"""Induced matching and vertex-disjoint copies, posed as set packing on footprints."""
