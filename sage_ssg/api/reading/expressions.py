r"""Symbolic expressions as fractions of polynomials, with a new variable for each root."""

import operator
from collections import Counter
from functools import reduce
from typing import Any, NamedTuple

from sage.rings.complex_mpfr import ComplexField
from sage.rings.integer_ring import ZZ
from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ
from sage.structure.element import parent
from sage.symbolic.operators import add_vararg, mul_vararg

from sage_ssg.api.reading.decimals import FLOATS, Decimals
from sage_ssg.api.rings import brief
from sage_ssg.guards import EXPONENT_BOUND
from sage_ssg.operations.points.wishes import NONNEGATIVE, NONZERO, Condition
from sage_ssg.sage_types import Polynomial, Ring, Scalar

Step = tuple[Any, int]
"""An operator and the number of its operands, a power and its exponent, or a leaf and its place."""

_SUBSTITUTIONS = {
    ("sin", "cos", "tan", "cot", "sec", "csc"): "write new unknowns s and c for the sine and the "
    "cosine, and add s^2 + c^2 == 1",
    ("sinh", "cosh", "tanh", "exp"): "write a new unknown for the exponential function",
}


class Root(NamedTuple):
    r"""A root of some ``degree`` of a ``power`` of the expression that has the number ``base``."""

    base: int
    degree: int
    power: int = 1
    may_be_negative: bool = False


class Reader:
    r"""Collects the exact ``constants`` and the ``roots``. Floats go to its ``decimals``."""

    def __init__(self, names: list[str]) -> None:
        self._places = {name: i for i, name in enumerate(names)}
        self.constants: list[Any] = []
        self.roots: dict[Root, int] = {}
        self._bases: list[Any] = []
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
                root, exponent = self._root(term)
                number = self.roots.setdefault(root, len(self.roots))
                steps += [(operator.pow, exponent), ("root", number)]
                waiting.append(operands[0])
            else:
                steps.append(("constant", len(self.constants)))
                self.constants.append(self._number(term))
        return steps[::-1]

    def _root(self, term: Any) -> tuple[Root, int]:
        r"""Return the root of which ``term`` is a power, and the exponent."""
        kind, (base, *others) = term.operator(), term.operands()
        if str(kind) == "abs":
            return Root(self._place_of(base), 2, 2), 1
        is_real_root = str(kind) == "real_nth_root" and others[0].is_numeric()
        has_exponent = is_real_root or (kind is operator.pow and others[0].is_numeric())
        if has_exponent and parent(e := self._number(others[0])) is QQ:
            exponent, degree = map(int, (1 / e if is_real_root else e).as_integer_ratio())
            return Root(self._place_of(base), degree, 1, is_real_root and degree % 2 == 1), exponent
        advice = (text for names, text in _SUBSTITUTIONS.items() if str(kind) in names)
        raise ValueError(
            f"the equations must be polynomial, but {brief(term)} is not; "
            + next(advice, "write a new unknown for it")
        )

    def _place_of(self, base: Any) -> int:
        r"""Its text is no key, since an interrupt while Sage prints it can end the process."""
        for place, known in enumerate(self._bases):
            if known.is_trivially_equal(base):
                return place
        self._bases.append(base)
        return len(self._bases) - 1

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


class Fraction(NamedTuple):
    r"""A polynomial over a product of powers of others. Nothing is cancelled, and so none lost."""

    top: Any
    below: Counter[Any]


class Machine:
    r"""
    Carries steps out in the fractions of a ring, whose last variables are the ``roots``.

    It collects the ``definitions`` of those, and the ``conditions`` on them and on denominators.
    """

    def __init__(self, ring: Ring, constants: list[Any], roots: list[Root]) -> None:
        self._ring, self._constants, self._roots = ring, constants, roots
        self.definitions: dict[int, Polynomial] = {}
        self.conditions: list[Condition] = []

    def run(self, steps: list[Step]) -> Fraction:
        ring, stack = self._ring, list[Fraction]()
        for kind, number in steps:
            if kind is operator.pow:
                stack.append(self._power(stack.pop(), number))
            elif kind == "root":
                stack.append(self._root(stack.pop(), number))
            elif kind in (add_vararg, mul_vararg):
                operands = [stack.pop() for _ in range(number)]
                stack.append((self.sum if kind is add_vararg else self._product)(operands))
            else:
                leaf = ring.gen(number) if kind == "unknown" else ring(self._constants[number])
                stack.append(Fraction(leaf, Counter()))
        return stack[0]

    def sum(self, terms: list[Fraction]) -> Fraction:
        below = reduce(operator.or_, (f.below for f in terms if f.below), Counter[Any]())
        tops = (f.top * self._expanded(below - f.below) if below else f.top for f in terms)
        return Fraction(self._ring.sum(tops), below)

    def with_the_sign_of(self, f: Fraction) -> Polynomial:
        r"""Return a polynomial that has the sign of ``f``, wherever that is defined."""
        return f.top * self._ring.prod(g for g, e in f.below.items() if e % 2)

    def _root(self, base: Fraction, number: int) -> Fraction:
        root, x = self._roots[number], self._ring.gens()[number - len(self._roots)]
        if number not in self.definitions:
            top, below = self._power(base, root.power)
            self.definitions[number] = self._expanded(below + Counter({x: root.degree})) - top
            self.conditions += [] if root.may_be_negative else [Condition(x, NONNEGATIVE)]
        return Fraction(x, Counter())

    def _product(self, factors: list[Fraction]) -> Fraction:
        below = sum((f.below for f in factors if f.below), Counter[Any]())
        return Fraction(self._ring.prod(f.top for f in factors), below)

    def _power(self, base: Fraction, exponent: int) -> Fraction:
        if exponent < 0:
            if not base.top:
                raise ZeroDivisionError("a denominator of the equations is zero")
            top, exponent = self._expanded(base.below), -exponent
            if base.top.is_constant():
                base = Fraction(top * ~base.top.lc(), Counter())
            else:
                self.conditions.append(Condition(base.top, NONZERO))
                base = Fraction(top, Counter([base.top]))
        below = Counter({f: e * exponent for f, e in base.below.items()})
        return Fraction(self._expanded({base.top: exponent}), below)

    def _expanded(self, powers: dict[Any, int]) -> Any:
        if (exponent := max(powers.values(), default=0)) >= EXPONENT_BOUND:  # Sage would wrap it
            raise OverflowError(f"exponent overflow ({exponent})")
        return self._ring.prod(f**e for f, e in powers.items())
