"""What people ask of an ideal, written on its basis: solutions, elimination, saturation."""
