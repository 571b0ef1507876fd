r"""
The presolve: cheap steps that turn a system into smaller ones, each with its map back.

``substitution`` removes the variables that generators define, and ``parts`` splits a system by its
variables and undoes powers. docs/presolve.md says what each operation does with them.
"""
