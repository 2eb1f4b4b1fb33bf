"""Labels set where they cover the least."""

import numpy as np

from stripgraph.drawing.scene import text_width
from stripgraph_engine.graphs.family import Array

MAX_LABELS = 130  # a panel with more vertices names only those of occurrences
LABEL_LENGTH = 20


class Labels:
    """The boxes taken so far, each as its centre and half its width and height."""

    def __init__(self, dots: Array, radius: float) -> None:
        self._boxes = np.zeros((0, 4))
        self.avoid(dots, radius)

    def avoid(self, points: Array, radius: float) -> None:
        boxes = np.column_stack([points, np.full(points.shape, radius)])
        self._boxes = np.vstack([self._boxes, boxes])

    def along(self, candidates: Array, text: str, size: float) -> Array:
        """Take the first of the candidate centres that overlaps the least."""
        half = _half(text, size)
        gaps = np.abs(candidates[:, None] - self._boxes[:, :2])
        overlaps = np.maximum(half + self._boxes[:, 2:] - gaps, 0).prod(axis=2).sum(axis=1)
        best = candidates[overlaps.argmin()]
        self._boxes = np.vstack([self._boxes, [*best, *half]])
        return best

    def beside(self, dot: Array, radius: float, text: str, size: float) -> Array:
        sides = np.array(
            [(0, 1), (0, -1), (1, 0), (-1, 0), (0.6, 1), (-0.6, 1), (0.6, -1), (-0.6, -1)]
        )
        return self.along(dot + sides * (_half(text, size) + radius + 2), text, size)


def _half(text: str, size: float) -> Array:
    return np.array([text_width(text, size), 1.15 * size]) / 2
