r"""
The records that computations return.

Users pickle these. The module's name, the class names and the field names are therefore a stored
format: a new field needs a default, and nothing is renamed or removed.
"""

from dataclasses import dataclass
from typing import Any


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

    basis: Any
    statistics: Statistics


@dataclass(frozen=True)
class Parametrization:
    r"""
    The points of an ideal, one for each root `t` of a squarefree ``minimal_polynomial``.

    Coordinate ``i`` of that point is ``numerators[i](t) / denominator(t)``, and the linear ``form``
    takes the value `t` there.
    """

    form: Any
    minimal_polynomial: Any
    denominator: Any
    numerators: tuple[Any, ...]


@dataclass(frozen=True)
class Signature:
    r"""The module monomial ``monomial * e[index]``, where ``e[i]`` stands for ``I.gens()[i]``."""

    monomial: Any
    index: int


@dataclass(frozen=True)
class LabelledPolynomial:
    r"""A monic ``polynomial`` of the ideal, and the ``signature`` by which it arose."""

    signature: Signature
    polynomial: Any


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
