"""The paper's polynomial algorithms, which the methods and the kernel build on."""
