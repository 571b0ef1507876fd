"""What must not change: each answer, when an ideal is written down or computed in another way.

A seed fixes an ideal. Every question is put to it as it is, and in several other settings. Each
setting has a map back to the first ring, under which the answers must be the same.
"""

import random
from collections import Counter
from dataclasses import dataclass, field, replace

from certificates import is_basis_of
from conftest import only_by_primes
from ideals import ORDER_NAMES, global_orders, random_gens, random_scalar
from pytest import MonkeyPatch
from sage.all import (
    AA,
    CC,
    GF,
    QQ,
    RR,
    ZZ,
    Frac,
    PolynomialRing,
    QuadraticField,
    TermOrder,
    Zmod,
    matrix,
    prod,
    vector,
)

import sage_ssg

PARAMETERS = Frac(QQ["t"])  # the package calls its own variable t, too
FIELDS = [QQ, GF(2), GF(3), GF(32003), QQ, GF(4, "t"), GF(2), GF(2**61 - 1), QQ, GF(5)]
FIELDS += [QuadraticField(2, "t"), PARAMETERS, ZZ, Zmod(12), GF(2**64 + 13)]


@dataclass
class Setting:
    """The ideal of `gens`. The ring may have a variable w that is `free`, or that has a `value`."""

    first: object  # the first ring
    ring: object
    gens: list
    changes: tuple = ()
    options: dict = field(default_factory=dict)
    value: object = None
    free: bool = False
    lifted: bool = False  # whether exact arithmetic is ruled out
    generic: bool = False

    @property
    def ideal(self):
        return self.ring.ideal(self.gens)

    def forth(self, f):
        return by_name(f, self.ring)

    def back(self, f):
        if self.value is not None:
            f = f.subs({self.ring("w"): self.forth(self.value)})
        return by_name(self.ring(f), self.first)

    def canonical(self, gens):
        gens = gens.gens() if hasattr(gens, "gens") else gens
        return tuple(
            sage_ssg.groebner_basis(self.first.ideal([*map(self.back, gens)]), strong=True)
        )

    def sample(self, seed, count=1, degree=1):
        """The same polynomials in each setting."""
        return [*map(self.forth, some_gens(self.first, seed, count, degree, 2))]

    def in_ring(self, names, order="degrevlex"):
        kind = {"implementation": "generic"} if self.generic else {}
        ring = PolynomialRing(self.first.base_ring(), names, order=order, **kind)
        return replace(self, ring=ring, gens=[by_name(f, ring) for f in self.gens])


def by_name(f, ring):
    """It fails if f has a variable that the ring lacks."""
    old, new = f.parent().variable_names(), ring.variable_names()
    assert {*map(str, f.variables())} <= set(new), f"{f} has a variable that it should not have"
    return ring(
        {tuple(m[old.index(x)] if x in old else 0 for x in new): c for m, c in f.dict().items()}
    )


def some_gens(ring, seed, count, degree, terms, homogeneous=False):
    if ring.base_ring().is_field():
        return random_gens(ring, seed, count, degree, terms, homogeneous)
    drawn = random_gens(ring.change_ring(GF(13)), seed, count, degree, terms, homogeneous)
    return [ring({m: ZZ(c) - 13 * (ZZ(c) > 6) for m, c in f.dict().items()}) for f in drawn]


def draw(seed):
    """Products and powers of short polynomials, so that there are components of every kind."""
    rng, scalars = random.Random(seed), FIELDS[seed % len(FIELDS)]
    is_dear = not (scalars is QQ or scalars.is_finite())
    ring = PolynomialRing(scalars, list("xyz"[: rng.choice([2, 3, 3 - is_dear])]))
    homogeneous, factored = rng.random() < 0.25, rng.random() < 0.6

    def factors(count, degree, terms):
        return some_gens(ring, rng.getrandbits(32), count, degree, terms, homogeneous)

    pool = factors(3, 1, 2) + factors(2, 2, 2)
    gens = [
        prod(rng.choices(pool, k=2))
        if factored and rng.random() < 0.7
        else factors(1, 2 if is_dear else rng.randint(2, 3), rng.randint(2, 3))[0]
        for _ in range(rng.choice([ring.ngens()] * 3 + [1, 2, 2, ring.ngens() + 1]))
    ]
    extreme = rng.choice([None] * 30 + [[0], [1], [0, gens[0]], [2, *ring.gens()], ring.gens()])
    return Setting(ring, ring, gens if extreme is None else [*map(ring, extreme)])


def in_another_order(s, rng):
    names = s.ring.variable_names()
    return s.in_ring(names, global_orders(len(names))[rng.choice(ORDER_NAMES[1:])])


def with_weights(s, rng):
    names, scale = s.ring.variable_names(), rng.choice([1, 2, 3, 6])
    weights = [scale * rng.choice([1, 1, 2, 3][: 4 if scale == 1 else 2]) for _ in names]
    return s.in_ring(names, TermOrder(rng.choice(["wdegrevlex", "wdeglex"]), weights))


def with_variables_shuffled(s, rng):
    return s.in_ring(rng.sample(s.ring.variable_names(), s.ring.ngens()))


def with_a_variable_added(s, rng):
    names = list(s.ring.variable_names())
    names.insert(rng.randint(0, len(names)), "w")
    s = s.in_ring(names)
    if rng.random() < 0.5:
        return replace(s, free=True)
    (value,) = some_gens(s.first, rng.getrandbits(32), 1, 1, 2)
    return replace(s, value=value, gens=[*s.gens, s.ring("w") - s.forth(value)])


def with_generators_repeated(s, rng):
    gens = [*s.gens, rng.choice(s.gens), rng.choice([0, 1]) * s.ring("x") * rng.choice(s.gens)]
    return replace(s, gens=rng.sample(gens, len(gens)))


def with_generators_scaled(s, rng):
    scalars = s.first.base_ring()
    if not scalars.is_field():
        return replace(s, gens=[-f for f in s.gens])
    large = [2**31 - 1, QQ(3) ** -90] * (scalars.characteristic() == 0)
    return replace(s, gens=[rng.choice([random_scalar(scalars, rng), *large]) * f for f in s.gens])


def without_proof(s, rng):
    return replace(s, options={"proof": False, "seed": rng.getrandbits(32), "threads": 2})


def by_primes(s, rng):
    return replace(s, lifted=True)


def without_singular(s, rng):
    return replace(s, generic=True).in_ring(s.ring.variable_names(), s.ring.term_order())


CHANGES = [with_a_variable_added, with_variables_shuffled, in_another_order, with_weights]
CHANGES += [with_generators_repeated, with_generators_scaled, without_proof, by_primes]
CHANGES += [without_singular]  # in the sequence in which they can follow one another


def settings(first, rng):
    """Each change comes first once, and some others follow it."""
    for i, change in enumerate(CHANGES):
        s = first
        for step in [change, *(c for c in CHANGES[i + 1 :] if rng.random() < 0.2)]:
            s = replace(step(s, rng), changes=(*s.changes, step.__name__))
        yield s


def basis(s, found):
    if s.first.base_ring().is_field() and (gens := [f for f in s.gens if f]):
        assert is_basis_of(gens, list(found), random.Random(0))
    return s.canonical(found)


def remainders(s):
    targets = [*s.sample(1, 2, 3), s.gens[0] * s.sample(2)[0]]
    found = sage_ssg.normal_forms(targets, s.ideal)
    ideal = s.first.ideal(s.canonical(s.gens))
    return [*map(bool, found)], sage_ssg.normal_forms([*map(s.back, found)], ideal)


def eliminated(s):
    gone = [s.ring("x"), s.ring("w")] if s.value is not None else [s.ring("x")]
    return s.canonical(sage_ssg.eliminate(s.ideal, gone))


def points(s, found):
    names = s.first.variable_names()
    return Counter(tuple(rounded(point[x]) for x in names) for point in found)


def rounded(x):
    return CC(x).n(30) if x.parent() in (RR, CC, AA) else x


def solutions(s):
    targets = [None, RR, CC, AA] if s.first.base_ring() is QQ else [None]
    return [points(s, sage_ssg.solve(s.ideal, target)) for target in targets]


def last_of_a_sweep(s, function):
    rng, scalars = random.Random(0), s.first.base_ring()
    count = 20 if scalars.is_finite() and scalars.is_field() else 0
    others = [[random_scalar(scalars, rng) * f for f in s.gens] for _ in range(count)]
    return list(function([*others, s.ideal]))[-1]


def parametrized(s):
    try:
        found = sage_ssg.parametrize(s.ideal)
    except ValueError as error:  # which forms there are depends on the variables
        assert "no linear form" in str(error) and s.first.base_ring().order() < 16
        return by_default(lambda s: sage_ssg.radical(s.ideal).vector_space_dimension())(s)
    f, values = found.minimal_polynomial, [g / found.denominator for g in found.numerators]
    assert not any(f.parent().fraction_field()(g(values)).numerator() % f for g in s.gens)
    return f.degree()


def decomposed(s):
    """Embedded components are not unique, but their primes are."""
    pairs, minimal = sage_ssg.primary_decomposition(s.ideal), sage_ssg.minimal_primes(s.ideal)
    with sage_ssg.options(default=True):
        assert s.ring.ideal(1).intersection(s.ring.ideal(1), *(Q for Q, _ in pairs)) == s.ideal
    assert all(s.canonical(sage_ssg.radical(Q)) == s.canonical(P) for Q, P in pairs)
    isolated = {*map(s.canonical, minimal)}
    return Counter(
        (s.canonical(P), s.canonical(P) in isolated and s.canonical(Q)) for Q, P in pairs
    )


def cofactors(s):
    f = sum(a * g for a, g in zip(s.sample(3, len(s.gens)), s.gens, strict=True))
    assert vector(s.ring, sage_ssg.lift(f, s.gens)) * vector(s.gens) == f
    return True


def change_of_generators(s):
    found, change = sage_ssg.change_matrix(s.gens)
    assert change * vector(s.gens) == vector(found)
    return s.canonical(found)


def relations(s):
    """They must generate what elimination leaves of the rows (e_i, f_i)."""
    count, found = len(s.gens), sage_ssg.syzygies(s.gens)
    rows = matrix.identity(s.ring, count).augment(matrix(s.ring, count, 1, s.gens))
    whole = sage_ssg.groebner_basis(rows, module_order="pot")
    ours = sage_ssg.groebner_basis(found, module_order="pot")
    assert [*map(list, ours)] == [list(v)[:-1] for v in whole if not v[-1]]
    return True


def betti_totals(s):
    """The degrees depend on the weights, and their number in each step does not."""
    totals = Counter()
    for (step, _), rank in sage_ssg.betti(s.gens).items():
        totals[step] += rank
    return totals


def module(s):
    a, b = s.sample(4, 2)
    rows = [[f, 0] for f in s.gens] + [[0, f] for f in s.gens] + [[a, b]]
    found = sage_ssg.groebner_basis(matrix(s.ring, rows))
    return list(
        sage_ssg.groebner_basis(
            matrix(s.first, len(found), 2, [s.back(f) for v in found for f in v])
        )
    )


def multiplicity(s):
    """That of the origin, which any local order gives."""
    n, rng = s.ring.ngens(), random.Random(str(s.changes))
    weights = [rng.randint(1, 4) for _ in range(n)]
    order = rng.choice(["negdegrevlex", "negdeglex", "neglex", TermOrder("negwdegrevlex", weights)])
    ideal = s.in_ring(s.ring.variable_names(), order).ideal
    leads = [s.forth(g.lm()) for g in sage_ssg.groebner_basis(ideal)]
    return by_default(lambda _: s.ring.ideal(leads).vector_space_dimension())(s)


def by_default(question):
    def asked(s):
        with sage_ssg.options(default=True):
            return question(s)

    return asked


def saturated(s):
    found, exponent = s.ideal.saturation(s.ring.ideal(s.sample(5, 2)))
    return s.canonical(found), exponent


def any_ring(s):
    return True


def over_a_field(s):
    return s.first.base_ring().is_field()


def has_components(s):
    return over_a_field(s) and s.first.base_ring() is not PARAMETERS


def has_few_points(s):
    if s.free or s.first.base_ring() is ZZ:
        return False
    return not over_a_field(s) or by_default(lambda s: s.ideal.dimension() < 1)(s)


def has_a_parametrization(s):
    scalars = s.first.base_ring()
    return over_a_field(s) and (scalars is QQ or scalars.is_finite()) and has_few_points(s)


def is_graded(s):
    degrees = ({*map(sum, f.exponents(as_ETuples=False))} for f in s.gens)
    return over_a_field(s) and s.value is None and all(len(d) < 2 for d in degrees)


def keeps_the_origin(s):
    return over_a_field(s) and not s.free and not (s.value and s.value.constant_coefficient())


QUESTIONS = {
    "groebner_basis": (any_ring, lambda s: basis(s, sage_ssg.groebner_basis(s.gens, strong=True))),
    "compute": (over_a_field, lambda s: s.canonical(sage_ssg.compute(s.ideal).basis)),
    "extend": (over_a_field, lambda s: s.canonical(sage_ssg.extend(s.gens[:-1], s.gens[-1]))),
    "groebner_bases": (
        over_a_field,
        lambda s: s.canonical(last_of_a_sweep(s, sage_ssg.groebner_bases)),
    ),
    "signature_basis": (
        over_a_field,
        lambda s: s.canonical([e.polynomial for e in sage_ssg.signature_basis(s.gens).elements]),
    ),
    "normal_forms": (over_a_field, remainders),
    "eliminate": (over_a_field, eliminated),
    "saturate": (over_a_field, lambda s: s.canonical(sage_ssg.saturate(s.ideal, s.sample(6)))),
    "solve": (has_few_points, solutions),
    "solve_each": (has_few_points, lambda s: points(s, last_of_a_sweep(s, sage_ssg.solve_each))),
    "real_points": (
        lambda s: s.first.base_ring() is QQ and over_a_field(s),
        lambda s: bool(sage_ssg.real_points(s.ideal)),
    ),
    "parametrize": (has_a_parametrization, parametrized),
    "radical": (has_components, lambda s: s.canonical(sage_ssg.radical(s.ideal))),
    "minimal_primes": (
        has_components,
        lambda s: Counter(map(s.canonical, sage_ssg.minimal_primes(s.ideal))),
    ),
    "primary_decomposition": (has_components, decomposed),
    "lift": (over_a_field, cofactors),
    "change_matrix": (over_a_field, change_of_generators),
    "syzygies": (over_a_field, relations),
    "betti": (is_graded, betti_totals),
    "a module": (over_a_field, module),
    "a local order": (keeps_the_origin, multiplicity),
    "I.is_prime": (has_components, by_default(lambda s: s.ideal.is_prime())),
    "I.dimension": (over_a_field, by_default(lambda s: max(-1, s.ideal.dimension() - s.free))),
    "I.saturation": (over_a_field, by_default(saturated)),
    "I.quotient": (
        over_a_field,
        by_default(lambda s: s.canonical(s.ideal.quotient(s.ring.ideal(s.sample(7, 2))))),
    ),
}
"""For each question, the settings to which it applies and its answer in the first ring."""
GIVE_THE_BASIS = ("compute", "extend", "groebner_bases", "signature_basis", "change_matrix")


def answers(s):
    with MonkeyPatch.context() as patch, sage_ssg.options(**s.options):
        if s.lifted:
            only_by_primes(patch)
        for name, (applies, question) in QUESTIONS.items():
            try:
                if applies(s):
                    yield name, question(s)
            except Exception as error:
                raise AssertionError(f"{name}: {error!r} for {s.changes}, {s.gens}") from error


def check(seed):
    first = draw(seed)
    expected = dict(answers(first))
    assert expected["groebner_basis"] == first.canonical(first.gens)
    if "solve" in expected:
        assert expected["solve_each"] == expected["solve"][0]
    for s in settings(first, random.Random(seed)):
        for name, found in dict(answers(s)).items():
            wanted = expected["groebner_basis" if name in GIVE_THE_BASIS else name]
            assert found == wanted, f"{name}: {s.changes}, {s.gens}: {found}, not {wanted}"
