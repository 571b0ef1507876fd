r"""Splitting a system by its variables, and undoing a power in which alone a variable occurs."""

from collections.abc import Sequence
from itertools import compress
from math import gcd
from typing import Any, NamedTuple

from sage_ssg.binding.singular_rings import moved
from sage_ssg.orders import degrevlex_ring
from sage_ssg.sage_types import Polynomial, Ring


class Part(NamedTuple):
    r"""Generators in a ``ring`` whose variables stand for ``powers`` of some old ``variables``."""

    ring: Ring
    gens: list[Polynomial]
    variables: list[int]
    powers: list[int]

    @classmethod
    def on(cls, variables: list[int], old: Ring, gens: list[Polynomial]) -> "Part":
        r"""Return the part with ``gens``, which have only some ``variables`` of their ring."""
        ring, new = degrevlex_ring(old.base_ring(), len(variables)), places(variables, old.ngens())
        return cls(ring, moved(gens, ring, new), variables, [1] * len(variables))

    def without_powers(self) -> "Part":
        r"""Return it with a variable for each `x^w` of which all powers of `x` are powers."""
        found = [gcd(*column) for column in zip(*(f.degrees() for f in self.gens), strict=True)]
        for f in self.gens:
            for m in f.exponents() if max(found) > 1 else ():
                for v, e in m.sparse_iter():
                    found[v] = gcd(found[v], e)
        if max(found, default=1) == 1:
            return self
        powers = [max(w, 1) for w in found]
        gens = moved(self.gens, self.ring, scales=[(1, w) for w in powers])
        return self._replace(gens=gens, powers=powers)

    def back(self, polynomials: Sequence[Polynomial], old: Ring) -> list[Polynomial]:
        r"""Return polynomials of this part in the ``old`` ring."""
        return moved(polynomials, old, self.variables, scales=[(w, 1) for w in self.powers])


def places(variables: Sequence[int], count: int) -> list[int | None]:
    r"""Return for each of ``count`` variables its place among some, or ``None``."""
    return [*map({old: new for new, old in enumerate(variables)}.get, range(count))]


def support(f: Polynomial) -> list[int]:
    r"""Return the variables of a polynomial."""
    return [*compress(range(f.parent().ngens()), f.degrees())]


def groups(gens: list[Polynomial]) -> list[tuple[list[int], list[Polynomial]]]:
    r"""Return the classes of variables that occur together, each with its generators."""
    supports = [*map(support, gens)]
    linked = {v: [v] for variables in supports for v in variables}
    for first, *others in supports:
        for v in others:
            small, large = sorted((linked[first], linked[v]), key=len)
            if small is not large:
                large += small
                linked.update(dict.fromkeys(small, large))
    found = {group[0]: (sorted(group), list[Any]()) for v, group in linked.items() if group[0] == v}
    for f, variables in zip(gens, supports, strict=True):
        found[linked[variables[0]][0]][1].append(f)
    return sorted(found.values(), key=lambda pair: pair[0])


def split(ring: Ring, gens: list[Polynomial]) -> list[Part]:
    r"""Return the parts of generators that are not constant. An unused variable is in none."""
    return [
        Part(ring, own, variables, [1] * len(variables))
        if len(variables) == ring.ngens()
        else Part.on(variables, ring, own)
        for variables, own in groups(gens)
    ]
