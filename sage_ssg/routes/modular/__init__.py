r"""Results over infinite fields, lifted from their images in finite ones."""
