"""The binding of the kernel, and the conversion of polynomials to and from it."""
