r"""Symbolic equations as polynomials over a number field, and the denominators that they had."""

import operator
from collections import Counter
from collections.abc import Sequence
from functools import reduce
from typing import Any, NamedTuple

from sage.rings.complex_mpfr import ComplexField
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.qqbar import QQbar, number_field_elements_from_algebraics
from sage.rings.rational_field import QQ
from sage.structure.element import parent
from sage.symbolic.assumptions import assumptions
from sage.symbolic.operators import add_vararg, mul_vararg
from sage.symbolic.ring import SR

from sage_ssg.api.reading.decimals import FLOATS, Decimals
from sage_ssg.api.reading.elements import refuse_truth_value
from sage_ssg.api.reading.system import System
from sage_ssg.api.reading.unknowns import Equations, check_unknowns
from sage_ssg.api.rings import brief
from sage_ssg.guards import EXPONENT_BOUND, all_checked, require_main_thread
from sage_ssg.sage_types import Polynomial, Ring, Scalar, Unchecked

Step = tuple[Any, int]
"""An operator and the number of its operands, a power and its exponent, or a leaf and its place."""

_SUBSTITUTIONS = {
    ("sin", "cos", "tan", "cot", "sec", "csc"): "write new unknowns s and c for the sine and the "
    "cosine, and add s^2 + c^2 == 1",
    ("sinh", "cosh", "tanh", "exp"): "write a new unknown for the exponential function",
    ("abs",): "write a new unknown r for it, add that r^2 is the square of its argument, "
    "and keep the solutions with r >= 0",
    ("root",): "write a new unknown r for the root, and add an equation for a power of r",
}


def read(items: list[Unchecked], unknowns: Sequence[Unchecked]) -> Equations:
    r"""Read equations, and expressions that are to vanish."""
    require_main_thread("reading symbolic equations")
    sides = [side for equation in items for side in _sides(equation)]
    occurring = {str(x): x for f in sides for x in f.variables()}
    symbols = [SR(x) for x in unknowns] or [occurring[name] for name in sorted(occurring)]
    check_unknowns(names := [*map(str, symbols)], set(occurring))
    real_symbols = [*filter(_is_declared_real, symbols)]
    reader = _Reader(names)
    programs = [*map(reader.steps, sides)]
    field, constants = QQ, reader.constants
    if any(parent(c) is not QQ for c in constants):
        field, constants = _in_a_number_field(constants, "a" * (1 + max(map(len, names))))
    ring = PolynomialRing(field, len(names), names)
    machine = _Machine(ring, constants)
    values = [*map(machine.run, programs)]
    pairs = zip(values[::2], values[1::2], strict=True)
    gens = [machine.sum([left, right._replace(top=-right.top)]).top for left, right in pairs]
    decimals = reader.decimals if reader.decimals.bits else None
    return Equations(
        System(ring, all_checked(ring, gens)),
        ComplexField(decimals.bits) if decimals else QQbar,
        all_checked(ring, machine.denominators),
        decimals,
        symbols,
        real_symbols,
    )


def _sides(equation: Any) -> tuple[Any, Any]:
    r"""They stay apart, so that no denominator cancels."""
    refuse_truth_value(equation)
    all_checked(parent(equation), [equation])
    if not (equation := SR(equation)).is_relational():
        return equation, SR.zero()
    if equation.operator() is not operator.eq:
        raise ValueError(
            f"{brief(equation)} is no equation; solve the others, and test it at each solution"
        )
    return equation.lhs(), equation.rhs()


def _is_declared_real(symbol: Any) -> bool:
    r"""Refuse any other assumption, since solutions that break it would be returned."""
    stated = {str(assumption) for assumption in assumptions(symbol)}
    if others := sorted(stated - {f"{symbol} is real", f"{symbol} is complex"}):
        raise ValueError(
            f"solve cannot honour the assumption {brief(others[0])}; "
            "call forget(), and test it at each solution"
        )
    return f"{symbol} is real" in stated


def _in_a_number_field(constants: list[Any], name: str) -> tuple[Any, list[Any]]:
    r"""The field is embedded, so that each number stays the root that it was."""
    from sage.rings.number_field.number_field import NumberField

    abstract, elements, embedding = number_field_elements_from_algebraics([*map(QQbar, constants)])
    if abstract is QQ:
        return QQ, elements
    field = NumberField(abstract.polynomial(), name, embedding=QQbar(embedding(abstract.gen())))
    return field, [field(c.list()) for c in elements]


class _Reader:
    r"""Collects the exact ``constants`` of expressions, whose floats go to its ``decimals``."""

    def __init__(self, names: list[str]) -> None:
        self._places = {name: i for i, name in enumerate(names)}
        self.constants: list[Any] = []
        self.decimals = Decimals()

    def steps(self, expression: Any) -> list[Step]:
        r"""Return the steps that evaluate it. An expression can be too deep for a recursion."""
        steps, waiting = list[Step](), [expression]
        while waiting:
            kind, operands = (term := waiting.pop()).operator(), term.operands()
            is_power = kind is operator.pow and operands[1].is_numeric()
            if term.is_symbol():
                steps.append(("unknown", self._places[str(term)]))
            elif kind in (add_vararg, mul_vararg):
                steps.append((kind, len(operands)))
                waiting += operands
            elif is_power and operands[1].pyobject() in ZZ:
                steps.append((kind, int(operands[1].pyobject())))
                waiting.append(operands[0])
            elif term.variables():
                name = "root" if is_power else str(kind)
                advice = (text for names, text in _SUBSTITUTIONS.items() if name in names)
                raise ValueError(
                    f"the equations must be polynomial, but {brief(term)} is not; "
                    + next(advice, "write a new unknown for it")
                )
            else:
                steps.append(("constant", len(self.constants)))
                self.constants.append(self._number(term))
        return steps[::-1]

    def _number(self, term: Any) -> Scalar:
        x = term.pyobject() if term.is_numeric() else term
        if isinstance(x, float | complex):
            x = ComplexField()(x)
        if isinstance(parent(x), FLOATS):
            real, imaginary = self.decimals.parts(x)
            return real + QQbar.gen() * imaginary if imaginary else real
        try:
            return QQ(x) if term.is_numeric() and x in QQ else QQbar(x)
        except (TypeError, ValueError, NotImplementedError):
            raise ValueError(
                f"the coefficients must be algebraic numbers or decimals, but {brief(term)} is "
                f"neither; write ({brief(term)}).n() for its decimal"
            ) from None


class _Fraction(NamedTuple):
    r"""A polynomial over a product of powers of others. Nothing is cancelled, and so none lost."""

    top: Any
    below: Counter[Any]


class _Machine:
    r"""Carries steps out in the fractions of a ring, and collects the ``denominators``."""

    def __init__(self, ring: Ring, constants: list[Any]) -> None:
        self._ring, self._constants = ring, constants
        self.denominators: list[Polynomial] = []

    def run(self, steps: list[Step]) -> _Fraction:
        ring, stack = self._ring, list[_Fraction]()
        for kind, number in steps:
            if kind is operator.pow:
                stack.append(self._power(stack.pop(), number))
            elif kind in (add_vararg, mul_vararg):
                operands = [stack.pop() for _ in range(number)]
                stack.append((self.sum if kind is add_vararg else self._product)(operands))
            else:
                leaf = ring.gen(number) if kind == "unknown" else ring(self._constants[number])
                stack.append(_Fraction(leaf, Counter()))
        return stack[0]

    def sum(self, terms: list[_Fraction]) -> _Fraction:
        below = reduce(operator.or_, (f.below for f in terms if f.below), Counter[Any]())
        tops = (f.top * self._expanded(below - f.below) if below else f.top for f in terms)
        return _Fraction(self._ring.sum(tops), below)

    def _product(self, factors: list[_Fraction]) -> _Fraction:
        below = sum((f.below for f in factors if f.below), Counter[Any]())
        return _Fraction(self._ring.prod(f.top for f in factors), below)

    def _power(self, base: _Fraction, exponent: int) -> _Fraction:
        if exponent < 0:
            if not base.top:
                raise ZeroDivisionError("a denominator of the equations is zero")
            top, exponent = self._expanded(base.below), -exponent
            if base.top.is_constant():
                base = _Fraction(top * ~base.top.lc(), Counter())
            else:
                self.denominators.append(base.top)
                base = _Fraction(top, Counter([base.top]))
        below = Counter({f: e * exponent for f, e in base.below.items()})
        return _Fraction(self._expanded({base.top: exponent}), below)

    def _expanded(self, powers: dict[Any, int]) -> Any:
        if (exponent := max(powers.values(), default=0)) >= EXPONENT_BOUND:  # Sage would wrap it
            raise OverflowError(f"exponent overflow ({exponent})")
        return self._ring.prod(f**e for f, e in powers.items())
