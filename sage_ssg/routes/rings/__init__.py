r"""Other kinds of rings, restated as the polynomial rings that the engines take."""
