r"""Symbolic equations as polynomials over a number field, and the denominators that they had."""

import operator
from collections.abc import Sequence
from typing import Any

from sage.rings.complex_mpfr import ComplexField
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.qqbar import QQbar, number_field_elements_from_algebraics
from sage.rings.rational_field import QQ
from sage.structure.element import parent
from sage.symbolic.operators import add_vararg, mul_vararg
from sage.symbolic.ring import SR

from sage_ssg.api.decimals import FLOATS, REAL_FLOATS, as_typed
from sage_ssg.api.equations import check_unknowns
from sage_ssg.api.rings import brief
from sage_ssg.guards import require_main_thread

Tree = tuple[Any, ...]
"""An operator and its operands, or else the kind of a leaf and its place in a list."""

_SUBSTITUTIONS = {
    ("sin", "cos", "tan", "cot", "sec", "csc"): "write new unknowns s and c for the sine and the "
    "cosine, and add s^2 + c^2 == 1",
    ("sinh", "cosh", "tanh", "exp"): "write a new unknown for the exponential function",
    ("abs",): "write a new unknown r for it, add that r^2 is the square of its argument, "
    "and keep the solutions with r >= 0",
    ("root",): "write a new unknown r for the root, and add an equation for a power of r",
}


def read(items: list[Any], unknowns: Sequence[Any]) -> tuple[Any, ...]:
    r"""Return the fields of ``Equations``."""
    require_main_thread("reading symbolic equations")
    sides = [*map(_difference, items)]
    occurring = {str(x): x for f in sides for x in f.variables()}
    symbols = [SR(x) for x in unknowns] or [occurring[name] for name in sorted(occurring)]
    check_unknowns(names := [*map(str, symbols)], set(occurring))
    reader = _Reader(names)
    trees = [*map(reader.tree, sides)]
    field, constants = QQ, reader.constants
    if any(parent(c) is not QQ for c in constants):
        field, constants = _in_a_number_field(constants, "a" * (1 + max(map(len, names))))
    ring, denominators = PolynomialRing(field, len(names), names), []

    def value(tree: Tree) -> Any:
        kind, *operands = tree
        if kind in ("unknown", "constant"):
            return ring.gen(operands[0]) if kind == "unknown" else ring(constants[operands[0]])
        if kind is not operator.pow:
            return kind(*map(value, operands))
        base, exponent = value(operands[0]), operands[1]
        if exponent < 0:
            denominators.append(ring(base.numerator()))
            if not base:
                raise ZeroDivisionError("a denominator of the equations is zero")
        return base**exponent

    gens = [ring(value(tree).numerator()) for tree in trees]
    target = ComplexField(reader.bits) if reader.bits else QQbar
    return ring, gens, denominators, target, bool(reader.bits), symbols


def _difference(equation: Any) -> Any:
    if isinstance(equation, bool):  # an equation of two numbers
        return SR(int(not equation))
    if not (equation := SR(equation)).is_relational():
        return equation
    if equation.operator() is not operator.eq:
        raise ValueError(
            f"{brief(equation)} is no equation; solve the others, and test it at each solution"
        )
    return equation.lhs().add(-equation.rhs(), hold=True)  # so that no denominator cancels


def _in_a_number_field(constants: list[Any], name: str) -> tuple[Any, list[Any]]:
    r"""The field is embedded, so that each number stays the root that it was."""
    from sage.rings.number_field.number_field import NumberField

    abstract, elements, embedding = number_field_elements_from_algebraics([*map(QQbar, constants)])
    if abstract is QQ:
        return QQ, elements
    field = NumberField(abstract.polynomial(), name, embedding=QQbar(embedding(abstract.gen())))
    return field, [field(c.list()) for c in elements]


class _Reader:
    r"""Collects the exact ``constants`` of expressions, and the most ``bits`` of a float."""

    def __init__(self, names: list[str]) -> None:
        self._places = {name: i for i, name in enumerate(names)}
        self.constants: list[Any] = []
        self.bits = 0

    def tree(self, term: Any) -> Tree:
        kind, operands = term.operator(), term.operands()
        if term.is_symbol():
            return "unknown", self._places[str(term)]
        if kind in (add_vararg, mul_vararg):
            return kind, *map(self.tree, operands)
        if kind is operator.pow and operands[1].is_numeric() and operands[1].pyobject() in ZZ:
            return kind, self.tree(operands[0]), ZZ(operands[1].pyobject())
        if term.variables():
            name = "root" if kind is operator.pow and operands[1].is_numeric() else str(kind)
            advice = (text for names, text in _SUBSTITUTIONS.items() if name in names)
            raise ValueError(
                f"the equations must be polynomial, but {brief(term)} is not; "
                + next(advice, "write a new unknown for it")
            )
        self.constants.append(self._number(term))
        return "constant", len(self.constants) - 1

    def _number(self, term: Any) -> Any:
        x = term.pyobject() if term.is_numeric() else term
        if isinstance(x, float | complex):
            x = ComplexField()(x)
        if isinstance(parent(x), FLOATS):
            self.bits = max(self.bits, x.prec())
            if isinstance(parent(x), REAL_FLOATS) or not x.imag():
                return as_typed(x.real())
            return as_typed(x.real()) + QQbar.gen() * as_typed(x.imag())
        try:
            return QQ(x) if term.is_numeric() and x in QQ else QQbar(x)
        except (TypeError, ValueError, NotImplementedError):
            raise ValueError(
                f"the coefficients must be algebraic numbers or decimals, but {brief(term)} is "
                f"neither; write ({brief(term)}).n() for its decimal"
            ) from None
