"""The polynomial kernel for complete patterns (thm:kernel:main)."""

from engine.kernel.reduction import kernelize
from engine.kernel.result import Kernel, Step
from engine.kernel.weighted import WeightedInstance, weighted_instance

__all__ = ["Kernel", "Step", "WeightedInstance", "kernelize", "weighted_instance"]
