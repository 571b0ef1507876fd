"""Seeded questions with planted answers: formulas, signs, multiplicities, components and keys."""

import operator
import random
from collections import Counter
from itertools import product

from calls import coordinates
from pytest import MonkeyPatch
from sage.all import (
    AA,
    GF,
    QQ,
    RR,
    SR,
    BooleanPolynomialRing,
    ComplexField,
    Frac,
    PolynomialRing,
    QQbar,
    QuadraticField,
    RealIntervalField,
    matrix,
    prod,
    vector,
)

from sage_ssg import parametrize, real_points, solve
from sage_ssg.binding import _kernel
from sage_ssg.operations.points import decisive
from sage_ssg.routes import search

INTERVALS, PRECISE = RealIntervalField(400), ComplexField(400)
RELATIONS = [operator.gt, operator.ge, operator.lt, operator.le, operator.ne]


def general_coordinates(variables, rng):
    """Return linear polynomials, and the map from their values to those of the variables."""
    n = len(variables)
    while not (m := matrix(QQ, n, n, [rng.randint(-3, 3) for _ in range(n * n)])).det():
        pass
    shift = vector([rng.randint(-2, 2) for _ in range(n)])
    forms = [sum(map(operator.mul, row, variables)) + c for row, c in zip(m, shift, strict=True)]
    return forms, lambda values: tuple(~m * (vector(values) - shift))


def check_formulas(seed):
    """Nested roots, a repeated solution and a pole, in coordinates that hide them."""
    rng, (x, y, a, b) = random.Random(seed), SR.var("x,y,a,b")
    (u, v), _ = general_coordinates([x, y], rng)
    inner, count = rng.choice([(u - a, 1), (u**2 - a, 2), (a * u**2 + u - b, 2), (u**2 + 3, 2)])
    outer, factor = rng.choice([(v - a * u, 1), (v**2 - b * u - 1, 2), (v**2 - b, 2)])
    system = [inner * (u - 2) ** 2 * (u - a - b) / (u + v - 5 * a), outer, u != a + b]
    found = solve([*system, (a - b) * x != 7], x, y, multiplicities=True)
    assert Counter(m for _, m in found) == {1: count * factor, 2: factor}
    values = {p: PRECISE(rng.uniform(-3, 3), rng.uniform(-3, 3)) for p in (a, b)}
    points = [{w: PRECISE(point[w].subs(values)) for w in (x, y)} for point, _ in found]
    assert len({str([z.n(30) for z in point.values()]) for point in points}) == len(found)
    assert all(abs(PRECISE(f.subs(p | values))) < 1e-80 for p in points for f in system[:2])


def check_signs(seed):
    """A grid of points, and conditions that vanish at some of them, or very nearly."""
    rng, ring, field = random.Random(seed), QQ["x,y"], QuadraticField(2)
    (u, v), back = general_coordinates(ring.gens(), rng)
    r, near = field.gen(), QQ(2) ** -rng.choice([1, 70, 600])
    gens = [(u**2 - 2) * u * (u - 1), (v**2 - 8) * (v - 2) ** 2]
    planted = [*map(back, product([r, -r, field(0), field(1)], [2 * r, -2 * r, field(2)]))]
    choices = [v - 2 * u, v - 2 * u + near, u, u * v - 4 - near, u * v - 4, 0 * u, u * 0 + 1]
    conditions = [(rng.choice(RELATIONS), g) for g in rng.sample(choices, rng.randint(1, 2))]
    expected = [p for p in planted if all(holds(field(g(p)), 0) for holds, g in conditions)]
    target = rng.choice([AA, RR, QQ, INTERVALS])
    expected = [p for p in expected if target is not QQ or all(c in QQ for c in p)]
    system = [*gens, *(holds(SR(g), 0) for holds, g in conditions)]
    found = coordinates(solve(system, target), "xy")
    assert len(found) == len(expected)
    for p, q in zip(found, sorted(expected), strict=True):
        assert all(abs(RR(c) - RR(d)) < 1e-9 for c, d in zip(p, q, strict=True))
    assert len(solve(system, target, limit=2)) == min(2, len(expected))


def check_multiplicities(seed):
    """Fat points on a grid. Their multiplicities are the products of those on the axes."""
    rng = random.Random(seed)
    fields = [QQ, GF(2), GF(4, "a"), GF(32003), QuadraticField(2, "a"), Frac(QQ["a"])]
    field = fields[seed % len(fields)]
    x, y = field["x,y"].gens()
    places = [*{field(0), field(1), field.gen()}]
    first, second = ({c: rng.choice([1, 1, 2, 3, 4]) for c in places[:k]} for k in (3, 2))
    u, v = x + y, y
    f, g = (prod((w - c) ** e for c, e in own.items()) for w, own in ((u, first), (v, second)))
    found = solve([f + x * g, g], multiplicities=True)
    expected = {(c - d, d): e * k for c, e in first.items() for d, k in second.items()}
    assert {(p[x], p[y]): m for p, m in found} == expected
    assert [p for p, _ in found] == solve([f, g])


def _shapes(s, t, others):
    """Sets within |s| < 3, with the signs of s on their components: as they are, and for t > 0."""
    rest, whole, split = sum(w**2 for w in others), [None], [-1, 1]
    return [
        (s**2 + t**2 + rest - 1, whole, whole),
        (s**2 + t**2 + rest + 1, [], []),
        (s**2 + t**2 + rest, whole, []),
        (s**2 + t**2, whole, []),
        (s - 1, whole, whole),
        (t**2 - s**3 * (2 - s), whole, whole),
        ((s**2 + t**2) ** 2 - s**2 + t**2, whole, split),
        (s**2 * (1 + t**2) - 1, split, split),
    ]


def check_components(seed):
    """Shapes that are smooth, singular, thin or unbounded lie side by side, and may be cut."""
    rng = random.Random(seed)
    ring = PolynomialRing(QQ, rng.choice([2, 2, 3]), "x")
    (u, t, *others), _ = general_coordinates(ring.gens(), rng)
    shapes = [rng.choice(_shapes(u - 10 * i, t, others)) for i in range(rng.randint(1, 3))]
    f, cut = prod(g for g, *_ in shapes), rng.choice([None, operator.gt, operator.ge, operator.ne])
    holds = operator.eq
    if seed % 4 == 0:  # balls, or the ovals of one irreducible polynomial
        shapes = [_shapes(u - 10 * i, t, others)[0] for i in range(2)]
        f = prod(g for g, *_ in shapes) - QQ(1) / 100
        holds = rng.choice([operator.eq, operator.le, operator.lt])
    sides = {operator.gt: [1], operator.ne: [-1, 1]}.get(cut, [None])
    signs = [shape[1 if sides == [None] else 2] for shape in shapes]
    expected = {(i, s, side) for i, own in enumerate(signs) for s in own for side in sides}
    system = [holds(SR(f), 0), *([cut(SR(t), 0)] if cut else [])]
    found, reached = real_points(system, *ring.gens(), ring=rng.choice([AA, INTERVALS])), set()
    for point in coordinates(found, ring.gens()):
        value, along, across = (g(*map(INTERVALS, point)) for g in (f, u, t))
        assert holds(value, 0) or (holds is not operator.lt and value.contains_zero())
        assert not (cut is operator.ge and across < 0)
        i = (along.center() / 10).round()
        s = None if signs[i] == [None] else (along - 10 * i).unique_sign()
        reached.add((i, s, None if sides == [None] else across.unique_sign()))
    assert reached == expected
    assert len({str(point) for point in found}) == len(found)


def check_bounds(seed):
    """A surface with one unbounded piece in every other octant, of which bounds leave some."""
    rng, variables = random.Random(seed), SR.var("x,y,z")
    forms, _ = general_coordinates(variables, rng)
    if rng.random() < 0.5:  # so that not each variable occurs in each bound
        forms = [v - rng.randint(-2, 2) for v in variables]
    bounds = [(rng.randrange(3), rng.choice(RELATIONS)) for _ in range(rng.randint(1, 4))]
    relation = rng.choice([operator.eq, operator.gt, operator.ge])
    system = [relation(prod(forms), 1), *(holds(forms[i], 0) for i, holds in bounds)]
    octants = (signs for signs in product((-1, 1), repeat=3) if prod(signs) > 0)
    expected = {signs for signs in octants if all(holds(signs[i], 0) for i, holds in bounds)}
    found = real_points(system, *variables, ring=INTERVALS)
    linear = [*map(QQ[variables], forms)]
    points = coordinates(found, variables)
    assert {(*(g(*p).unique_sign() for g in linear),) for p in points} == expected


def check_redundant_equations(seed):
    """Only some equations are checked exactly. Each of them is singular at some of the points."""
    rng, ring = random.Random(seed), QQ["x,y,z"]
    (u, v, t), back = general_coordinates(ring.gens(), rng)
    roots = [QQ(r) / 7 for r in rng.sample(range(-(10**6), 10**6), 4)]
    cuts = [u - r for r in roots]
    tops = [prod(cuts), v**2 - 4, (t - u) * (t + 10**7)]
    gens = [f * g for f in tops for g in rng.sample(cuts, 2)] + [tops[0] * (u**4 + 1)]
    gens += [tops[0] * (t + 1), tops[0] * (t + 2)] * rng.randint(0, 1)
    gens += [tops[0] * u**4, tops[1] ** 2][: rng.randint(1, 2)]
    with MonkeyPatch.context() as patch:
        patch.setattr(decisive, "may_pay", lambda *_: True)
        found = parametrize(gens)
    expected = {back((r, s, z)) for r in roots for s in (-2, 2) for z in (r, -(10**7))}
    f, below = found.minimal_polynomial, found.denominator
    assert f.degree() == len(expected)
    assert {(*(g(r) / below(r) for g in found.numerators),) for r, _ in f.roots()} == expected


def force(patch, way):
    """Let the first bid win, by this way. Return the list in which it notes each of its runs."""
    owner, name = (search.Search, "_by_guesses") if way == "guesses" else (_kernel, "try_points")
    original, runs = getattr(owner, name), []
    patch.setattr(owner, name, lambda *args: runs.append(way) or original(*args))
    patch.setattr(search, "_HEAD_START", 0)
    patch.setattr(search, "_BOLDNESS", 10**9)
    patch.setattr(search.Search, "_best_guess", lambda *_: (2 * (way == "guesses"), 10**12))
    return runs


def check_search(seed):
    """Both ways of the search find what a basis does, on every instruction set."""
    rng = random.Random(seed)
    sizes = [(2, 13), (3, 7), (4, 6), (5, 5), (7, 4), (8, 4), (9, 4), (13, 4), (16, 3), (127, 2)]
    q, n = sizes[seed % len(sizes)]
    ring = PolynomialRing(field := GF(q, "a"), n, "x")
    is_boolean = q == 2 and rng.random() < 0.7
    own = BooleanPolynomialRing(n, "x") if is_boolean else ring
    elements, x = list(field), own.gens()
    key = rng.choices(elements, k=n)

    def term():
        return rng.choice(elements) * own.prod(rng.choices(x, k=rng.choice([1, 2, 2, 3])))

    gens = [sum(term() for _ in range(4 * n)) for _ in range(n + rng.choice([-1, 0, 0, 9]))]
    gens = [f - f(*key) * (seed % 7 > 0) for f in gens]
    gens += [] if is_boolean else [w**q - w for w in x]
    with MonkeyPatch.context() as patch:
        patch.setattr(search, "_HEAD_START", float("inf"))
        expected = solve(gens)
    assert tuple(key) in coordinates(expected, x) or not seed % 7
    for way in ["points", "guesses"][: 1 + (q < 16)]:
        with MonkeyPatch.context() as patch:
            patch.setenv("SAGE_SSG_SIMD", rng.choice(_kernel.simd_variants()))
            runs = force(patch, way)
            assert solve(gens, threads=rng.randint(1, 3)) == expected and runs
            some = solve(gens, limit=2)
        assert len(some) == min(2, len(expected)) and all(point in expected for point in some)


def check_limit(seed):
    """A few of many points: in parts, in one piece, and on a curve over a finite field."""
    rng = random.Random(seed)
    field, target = rng.choice([(QQ, QQ), (QQ, QQbar), (GF(7), None), (GF(2**61 - 1), None)])
    x, y, z = field["x,y,z"].gens()
    gens = [x**3 - x, (y - x) * (y - 2) * (y + 3), z**2 - rng.choice([1, y**2, x**2])]
    gens = gens[: 3 - (field is not QQ and rng.random() < 0.5)]
    every = 10 if len(gens) < 3 else len(solve(gens, target))
    for limit in (0, 1, 5, 10):
        found = coordinates(solve(gens, target, limit=limit), "xyz")
        assert len(set(found)) == len(found) == min(limit, every)
        assert not any(f(p) for f in gens for p in found)


CHECKS = [
    check_formulas,
    check_signs,
    check_multiplicities,
    check_components,
    check_bounds,
    check_redundant_equations,
    check_search,
    check_limit,
]
