"""The polynomial kernel for complete patterns (thm:kernel:main)."""

from stripgraph_engine.kernel.kernelization import kernelize
from stripgraph_engine.kernel.result import Kernel, Step
from stripgraph_engine.kernel.weighted import WeightedInstance, weighted_instance

__all__ = ["Kernel", "Step", "WeightedInstance", "kernelize", "weighted_instance"]
