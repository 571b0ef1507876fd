r"""
The records that computations return.

Users pickle these. The module's name, the class names and the field names are therefore a stored
format: a new field needs a default, and nothing is renamed or removed.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from sage.misc.converting_dict import KeyConvertingDict
from sage.misc.latex import latex

from sage_ssg.sage_types import Polynomial


@dataclass(frozen=True)
class Statistics:
    r"""
    What a run did.

    - ``route`` -- in words, the engines and steps that ran
    - ``elements_added`` -- nonzero elements that entered the working basis, generators included
    - ``zero_reductions`` -- candidates that were reduced, and gave zero
    - ``proved`` -- ``False`` if a step was right only with high probability
    - ``seconds`` -- wall-clock time of the whole call
    """

    route: str
    elements_added: int
    zero_reductions: int
    proved: bool = True
    seconds: float = 0.0


@dataclass(frozen=True)
class Computation:
    r"""A reduced Gröbner ``basis``, and the ``statistics`` of the run that found it."""

    basis: Polynomial
    statistics: Statistics


@dataclass(frozen=True)
class Parametrization:
    r"""
    The points of an ideal, one for each root `t` of a squarefree ``minimal_polynomial``.

    Coordinate ``i`` of that point is ``numerators[i](t) / denominator(t)``, and the linear ``form``
    takes the value `t` there.
    """

    form: Polynomial
    minimal_polynomial: Any
    denominator: Any
    numerators: tuple[Any, ...]

    def _latex_(self) -> str:
        ring, below = self.form.parent(), latex(self.denominator)
        values = [
            latex(top) if self.denominator == 1 else rf"\frac{{{latex(top)}}}{{{below}}}"
            for top in self.numerators
        ]
        rows = [f"{latex(x)} &= {value}" for x, value in zip(ring.gens(), values, strict=False)]
        rows.append(f"0 &= {latex(self.minimal_polynomial)}")
        body = r" \\ ".join(rows)
        return rf"\begin{{aligned}} {body} \end{{aligned}}"


class Solution(KeyConvertingDict):  # type: ignore[misc]
    r"""The values of the unknowns, the last of them first. A name serves as a key too."""

    def _latex_(self) -> str:
        body = r",\ ".join(f"{latex(x)} = {latex(value)}" for x, value in reversed(self.items()))
        return rf"\left\{{{body}\right\}}"

    def __reduce__(self) -> Any:
        return Solution, (self.key_conversion_function, [*self.items()])


@dataclass(frozen=True)
class Signature:
    r"""The module monomial ``monomial * e[index]``, where ``e[i]`` stands for ``I.gens()[i]``."""

    monomial: Polynomial
    index: int


@dataclass(frozen=True)
class LabelledPolynomial:
    r"""A monic ``polynomial`` of the ideal, and the ``signature`` by which it arose."""

    signature: Signature
    polynomial: Polynomial


@dataclass(frozen=True)
class SignatureBasis:
    r"""
    A minimal signature basis.

    - ``elements`` -- the nonzero labelled polynomials, by ascending signature
    - ``syzygy_signatures`` -- the minimal generators of the syzygies' leading module, ascending
    - ``statistics`` -- what the run did
    """

    elements: tuple[LabelledPolynomial, ...]
    syzygy_signatures: tuple[Signature, ...]
    statistics: Statistics


@dataclass(frozen=True, repr=False, eq=False)
class BettiTable(Mapping[tuple[int, int], int]):
    r"""The graded Betti ``numbers`` that are not zero, by their step `i` and degree `j`."""

    numbers: dict[tuple[int, int], int]

    def __getitem__(self, place: tuple[int, int]) -> int:
        return self.numbers[place]

    def __iter__(self) -> Iterator[tuple[int, int]]:
        return iter(sorted(self.numbers))

    def __len__(self) -> int:
        return len(self.numbers)

    def __repr__(self) -> str:
        rows = self._cells(".")
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        return "\n".join(" ".join(map(str.rjust, row, widths)).rstrip() for row in rows)

    def _latex_(self) -> str:
        heading, (_, *totals), *rows = self._cells(r"\cdot")
        lines = [heading, [r"\hline \text{total:}", *totals], *rows]
        body = r" \\ ".join(" & ".join(line) for line in lines)
        return rf"\begin{{array}}{{r|{'r' * len(totals)}}} {body} \end{{array}}"

    def _cells(self, zero: str) -> list[list[str]]:
        steps = range(1 + max((i for i, _ in self), default=0))
        slopes = [j - i for i, j in self] or [0]
        totals = [sum(rank for (i, _), rank in self.items() if i == step) for step in steps]
        return [["", *map(str, steps)], ["total:", *map(str, totals)]] + [
            [f"{row}:", *(str(self.get((i, i + row), zero)) for i in steps)]
            for row in range(min(slopes), max(slopes) + 1)
        ]
