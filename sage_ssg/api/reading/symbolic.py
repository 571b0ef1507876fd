r"""Symbolic equations and inequalities, as polynomials over a number field."""

import operator
from collections.abc import Iterator, Sequence
from typing import Any

from sage.rings.complex_mpfr import ComplexField
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.qqbar import AA, QQbar, number_field_elements_from_algebraics
from sage.rings.rational_field import QQ
from sage.structure.element import Expression, RingElement, parent
from sage.symbolic.assumptions import assumptions
from sage.symbolic.ring import SR

from sage_ssg.api.reading.elements import is_symbolic, refuse_truth_value
from sage_ssg.api.reading.expressions import Machine, Reader
from sage_ssg.api.reading.system import System
from sage_ssg.api.reading.unknowns import Equations, check_unknowns
from sage_ssg.api.rings import brief
from sage_ssg.binding.parameters import with_parameters
from sage_ssg.guards import all_checked, require_main_thread
from sage_ssg.operations.points.wishes import NONNEGATIVE, NONZERO, POSITIVE, Condition
from sage_ssg.sage_types import Unchecked

_SIGNS = {operator.ne: NONZERO, operator.gt: POSITIVE, operator.ge: NONNEGATIVE}
_MIRRORED = {operator.lt: operator.gt, operator.le: operator.ge}
_SYMPYS_SIGNS = {
    "positive": operator.gt,
    "negative": operator.lt,
    "nonnegative": operator.ge,
    "nonpositive": operator.le,
    "nonzero": operator.ne,
}

Relation = tuple[Any, Any, Any]
"""An operator and two sides. They stay apart, so that no denominator cancels."""


def read(items: list[Unchecked], unknowns: Sequence[Unchecked]) -> Equations:
    r"""Read relations, and expressions that are to vanish."""
    require_main_thread("reading symbolic equations")
    relations = [_relation(_expression(item)) for item in items]
    occurring = {str(x): x for _, *sides in relations for f in sides for x in f.variables()}
    symbols = [*map(_expression, unknowns)] or [occurring[name] for name in sorted(occurring)]
    check_unknowns(names := [*map(str, symbols)], set())
    parameters = sorted(occurring.keys() - names)
    assumed = [*_assumed(symbols, {*names, *parameters}), *_assumed_in_sympy(items, names)]
    relations += [_relation(a) for a in assumed if a is not None]
    reader = Reader(names + parameters)
    programs = [(kind, *map(reader.steps, sides)) for kind, *sides in relations]
    is_real = any(a is None for a in assumed) or any(
        kind in (operator.gt, operator.ge) for kind, *_ in relations
    )
    if parameters and (is_real or reader.roots):
        raise ValueError(
            f"signs and roots would depend on the parameters {brief(', '.join(parameters))}; "
            "give those values, or leave out the inequalities, assumptions and roots"
        )
    field, constants, fresh = QQ, reader.constants, "_" * max(map(len, names + parameters))
    if any(parent(c) is not QQ for c in constants):
        field, constants = _in_a_number_field(constants, "a" * (1 + len(fresh)))
    every = [*names, *parameters, *(f"root{fresh}{i}" for i in range(len(reader.roots)))]
    ring = PolynomialRing(field, len(every), every)
    gens, conditions = _run(programs, Machine(ring, constants, [*reader.roots]))
    all_checked(ring, [*gens, *(g for g, _ in conditions)])
    decimals = reader.decimals if reader.decimals.bits else None
    target = AA if is_real else ComplexField(decimals.bits) if decimals else QQbar
    if parameters:
        field = PolynomialRing(field, len(parameters), parameters).fraction_field()
        ring, target = PolynomialRing(field, len(names), names), SR
        gens = [with_parameters(f, ring) for f in gens]
        conditions = [Condition(with_parameters(g, ring), signs) for g, signs in conditions]
    is_real |= bool(reader.roots)
    return Equations(System(ring, gens), target, conditions, decimals, symbols, is_real, parameters)


def _run(programs: list[Any], machine: Machine) -> tuple[list[Any], list[Condition]]:
    gens, conditions = [], []
    for kind, *sides in programs:
        left, right = map(machine.run, sides)
        gap = machine.sum([left, right._replace(top=-right.top)])
        if kind is operator.eq:
            gens.append(gap.top)
        else:
            g = gap.top if kind is operator.ne else machine.with_the_sign_of(gap)
            conditions.append(Condition(g, _SIGNS[kind]))
    return [*gens, *machine.definitions.values()], machine.conditions + conditions


def _expression(item: Unchecked) -> Any:
    refuse_truth_value(item)
    if isinstance(item, RingElement) and not is_symbolic(item) and item.parent().characteristic():
        raise TypeError(
            f"{brief(item)} lies in {brief(item.parent())}, which symbols cannot join; "
            "write all of them as polynomials, and g != 0 as a denominator g"
        )
    all_checked(parent(item), [item])
    return SR(item)


def _relation(given: Expression) -> Relation:
    if not given.is_relational():
        return operator.eq, given, SR.zero()
    if (kind := given.operator()) in _MIRRORED:
        return _MIRRORED[kind], given.rhs(), given.lhs()
    return kind, given.lhs(), given.rhs()


def _assumed(symbols: list[Any], known: set[str]) -> Iterator[Any]:
    r"""Yield the relations that are assumed of them, and ``None`` for each that is real."""
    for x in symbols:
        for stated in assumptions(x):
            if isinstance(stated, Expression) and {*map(str, stated.variables())} <= known:
                yield stated
            elif str(stated) == f"{x} is real":
                yield None
            elif str(stated) != f"{x} is complex":
                raise ValueError(
                    f"solve cannot honour the assumption {brief(stated)}; "
                    "call forget(), and test it at each solution"
                )


def _assumed_in_sympy(items: list[Unchecked], names: list[str]) -> Iterator[Any]:
    r"""The same for what SymPy's symbols carry, which Sage's conversion drops."""
    symbols = {x for f in items for x in getattr(f, "free_symbols", ()) if str(x) in names}
    for x in sorted(symbols, key=str):
        facts = {fact for fact, holds in x.assumptions0.items() if holds}
        if others := facts & {"rational", "irrational", "imaginary", "transcendental"}:
            raise ValueError(
                f"solve cannot honour the assumption that {x} is {min(others)}; "
                "use a plain symbol, and test it at each solution"
            )
        yield from (kind(SR(x), 0) for fact, kind in _SYMPYS_SIGNS.items() if fact in facts)
        yield from [None] * ("real" in facts)


def _in_a_number_field(constants: list[Any], name: str) -> tuple[Any, list[Any]]:
    r"""The field is embedded, so that each number stays the root that it was."""
    from sage.rings.number_field.number_field import NumberField

    abstract, elements, embedding = number_field_elements_from_algebraics([*map(QQbar, constants)])
    if abstract is QQ:
        return QQ, elements
    field = NumberField(abstract.polynomial(), name, embedding=QQbar(embedding(abstract.gen())))
    return field, [field(c.list()) for c in elements]
