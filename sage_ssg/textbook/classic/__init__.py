"""The methods that Galkin's algorithm is compared with."""
