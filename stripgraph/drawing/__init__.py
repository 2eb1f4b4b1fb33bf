"""Pictures of graphs, strip-structures, solutions, arc models and claws."""

from stripgraph.drawing.picture import PICTURE_FORMATS, draw

__all__ = ["PICTURE_FORMATS", "draw"]
