"""A few occurrences that stand for all, when k are asked for: found as sunflowers."""
