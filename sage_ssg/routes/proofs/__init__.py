r"""Proofs where they are cheap: by detours, in stages, or by a count. See docs/rationals.md."""
