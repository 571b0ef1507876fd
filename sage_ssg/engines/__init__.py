"""The Python algorithms, and the binding of the kernel."""
