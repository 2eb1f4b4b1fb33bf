"""Upper bounds from the linear relaxation."""
