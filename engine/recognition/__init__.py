"""Recognition of claw-free graphs and their subclasses, with certificates."""
