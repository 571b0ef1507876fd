"""Gröbner bases for SageMath by Galkin's signature algorithm."""
