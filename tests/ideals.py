"""Inputs for the tests: term orders, seeded random generators and benchmark families."""

import random
from itertools import combinations, combinations_with_replacement

from sage.all import (
    GF,
    QQ,
    ZZ,
    FunctionField,
    NumberField,
    PolynomialRing,
    TermOrder,
    Zmod,
    matrix,
    prod,
)

from sage_ssg.orders import degree_weights


def global_orders(n):
    """Return an order of every global kind on n >= 2 variables, by name."""
    weights = tuple((2, 1, 3)[i % 3] for i in range(n))
    half = n // 2

    def triangular(first_row, sign):
        rest = [[sign * (i == j) for j in range(n)] for i in range(n - 1, 0, -1)]
        return TermOrder(matrix([first_row, *rest]))

    plain = ("degrevlex", "deglex", "degneglex", "lex", "invlex")
    return {name: TermOrder(name, n) for name in plain} | {
        "wdegrevlex": TermOrder("wdegrevlex", weights),
        "wdeglex": TermOrder("wdeglex", weights),
        "block": TermOrder("degrevlex", half) + TermOrder("degrevlex", n - half),
        "mixed-block": TermOrder("lex", half) + TermOrder("wdegrevlex", weights[half:]),
        "graded-matrix": triangular(weights, -1),
        "matrix": triangular([1, 2] + [0] * (n - 2), 1),
    }


ORDER_NAMES = tuple(global_orders(3))


def make_ring(field, n, order="degrevlex"):
    """Return a ring in x0, x1, ...; order is one of ORDER_NAMES or a TermOrder."""
    if isinstance(order, str) and n > 1:
        order = global_orders(n)[order]
    return PolynomialRing(field, n, "x", order=order)


def random_scalar(field, rng):
    """Return a nonzero element: any of a finite field, a small one of an infinite field."""
    while True:
        if field.is_finite():
            p = int(field.characteristic())
            powers = [field.gen() ** i for i in range(field.degree())] if field.order() > p else [1]
            c = sum(field(rng.randrange(p)) * power for power in powers)
        else:
            c = field(rng.randint(-5, 5))
            if field is QQ:
                c /= rng.randint(1, 3)
            elif rng.random() < 0.5:
                c += rng.choice(_generators(field))
        if c:
            return c


def _generators(field):
    own = list(field.gens())
    below = field.base_ring()
    return own if below is field or below is QQ else own + [field(c) for c in _generators(below)]


def random_gens(ring, seed, count=3, degree=3, terms=3, homogeneous=False):
    """Return sparse polynomials; homogeneous ones are so for the ring's weights."""
    rng = random.Random(seed)
    weights = degree_weights(ring)
    monomials = [
        exponents
        for d in range(degree + 1)
        for factors in combinations_with_replacement(range(ring.ngens()), d)
        for exponents in [tuple(factors.count(i) for i in range(ring.ngens()))]
    ]

    def weight(exponents):
        return sum(w * e for w, e in zip(weights, exponents, strict=True))

    def polynomial():
        pool = monomials
        if homogeneous:
            target = weight(rng.choice(monomials[1:]))
            pool = [m for m in monomials if weight(m) == target]
        support = rng.sample(pool, min(terms, len(pool)))
        return ring({m: random_scalar(ring.base_ring(), rng) for m in support})

    return [polynomial() for _ in range(count)]


def random_ideal(field, order, seed, n=3, **shape):
    """Return a ring in n variables and random generators; shape is as for random_gens."""
    ring = make_ring(field, n, order)
    return ring, random_gens(ring, seed, **shape)


def dense_form(ring, degree, rng, homogeneous=False):
    """Return a polynomial with every monomial of this degree, and lower unless homogeneous."""
    factors = [*ring.gens()] if homogeneous else [ring.one(), *ring.gens()]
    products = combinations_with_replacement(factors, degree)
    return ring.sum(random_scalar(ring.base_ring(), rng) * prod(m) for m in products)


def katsura(ring):
    """The sum of u(i) is 1, and u convolved with itself is u, where u(-i) = u(i) = x_i."""
    n = ring.ngens()
    u = {sign * i: x for i, x in enumerate(ring.gens()) for sign in (1, -1)}
    convolutions = [sum(u[i] * u[k - i] for i in u if k - i in u) - u[k] for k in range(n - 1)]
    return [sum(u.values()) - 1, *convolutions]


def cyclic(ring):
    """Products of k cyclically adjacent variables sum to 0; the product of all is 1."""
    n, twice = ring.ngens(), ring.gens() * 2
    sums = [sum(prod(twice[start : start + k]) for start in range(n)) for k in range(1, n)]
    return [*sums, prod(ring.gens()) - 1]


def eco(ring):
    """Morgan's economics model."""
    *x, last = ring.gens()
    lagged = [sum(a * b for a, b in zip([1, *x], x[k:], strict=False)) for k in range(len(x))]
    return [*(last * f - k for k, f in enumerate(lagged, 1)), sum(x) + 1]


def noon(ring):
    """Noonburg's neural network, with the parameter 11/10."""
    squares = sum(x**2 for x in ring.gens())
    return [10 * x * (squares - x**2) - 11 * x + 10 for x in ring.gens()]


def reimer(ring):
    """Alternating power sums of degrees 2 to n + 1, each equal to 1/2."""
    even, odd = ring.gens()[::2], ring.gens()[1::2]
    degrees = range(2, ring.ngens() + 2)
    return [2 * (sum(x**d for x in even) - sum(x**d for x in odd)) - 1 for d in degrees]


def quadrics(ring, count=None, seed=0):
    """Dense quadrics, by default as many as variables."""
    rng = random.Random(seed)
    return [dense_form(ring, 2, rng) for _ in range(count or ring.ngens())]


def mq(ring):
    """Twice as many dense quadrics as variables, through one common point."""
    rng = random.Random(1)
    point = [random_scalar(ring.base_ring(), rng) for _ in range(ring.ngens())]
    return [q - q(*point) for q in quadrics(ring, 2 * ring.ngens(), seed=2)]


def minrank(ring):
    """The condition for rank at most 3 on a square matrix of affine forms, of size n - 3."""
    rng, size = random.Random(3), ring.ngens() - 3
    entries = [dense_form(ring, 1, rng) for _ in range(size * size)]
    return matrix(ring, size, entries).minors(4)


FAMILIES = {
    "katsura": katsura,
    "cyclic": cyclic,
    "eco": eco,
    "noon": noon,
    "reimer": reimer,
    "quadrics": quadrics,
    "mq": mq,
    "minrank": minrank,
}


def benchmark(name, field, order="degrevlex"):
    """Return the ring and the generators of a system such as "cyclic-5", in five variables."""
    family, _, n = name.partition("-")
    ring = make_ring(field, int(n), order)
    return ring, FAMILIES[family](ring)


def identifiability(seed, order):
    """Which rates and initial values of a quadratic differential equation give one output?"""
    rng, ring = random.Random(seed), make_ring(QQ, 2 * order + 5)
    terms = [[(rng.randrange(3), rng.choices((0, 1), k=k)) for k in (1, 2)] for _ in (0, 1)]

    def slope(rates, series, i, k):
        """The coefficient of t^k in the derivative of state i."""
        (r, (a,)), (s, (b, c)) = terms[i]
        product = sum(series[b][m] * series[c][k - m] for m in range(k + 1))
        return rates[r] * series[a][k] + rates[s] * product + series[1 - i][k]

    *true_rates, first, second = (QQ(rng.randrange(10**9)) for _ in range(5))
    truth = [[first], [second]]
    for k in range(order):
        for i in (0, 1):
            truth[i].append(slope(true_rates, truth, i, k) / (k + 1))
    rates, series = ring.gens()[-3:], [ring.gens()[i:-3:2][::-1] for i in (0, 1)]
    steps = [
        (k + 1) * series[i][k + 1] - slope(rates, series, i, k)
        for i in (0, 1)
        for k in range(order)
    ]
    return steps + [a - b for a, b in zip(series[0], truth[0], strict=True)]


def in_two_parts(field, seed, order="degrevlex"):
    """Two parts and a definition, with powers for some variables, in shuffled variables."""
    rng, small = random.Random(seed), make_ring(field, 2)
    a, b, c, d, e = rng.sample(make_ring(field, 5, order).gens(), 5)
    parts = [random_gens(small, 2 * seed + i, 2, 2, 3) for i in (0, 1)]
    powers = [x ** rng.choice([1, 1, 2, 3]) for x in (a, b, c, d)]
    gens = [f(powers[:2]) for f in parts[0]] + [f(powers[2:]) for f in parts[1]]
    return [f for f in [*gens, e - rng.choice([a + 1, a * b, a * c, 0])] if f]


def traps(ring, n):
    """Systems whose basis looks otherwise modulo the divisors of n."""
    x, y, z = ring.gens()
    yield [n * x**2 + y, y**2 - z, x * z - 1]  # a leading coefficient
    yield [x**2 + y / n, y**2 - z]  # a denominator
    yield [x + y + z, x + (n + 1) * y + 2 * z]  # a pivot, so the leading monomials change
    yield [x * y + 1, x * y + n + 1]  # the unit ideal, but not modulo n
    yield [x * y - z, x * y + (n + 1) * z**2 - z - z**2 - 1]  # the unit ideal only modulo n
    yield [x + y + z, x + 2 * y + (n + 1) * z]  # a term of the result vanishes
    yield [x**2 - y, x * y - z, y**2 - (n + 1) * x * z]  # a pair reduces to zero modulo n
    yield [x - (n + 2) * y, y**2 - QQ((n + 1, 3)) * z]  # looks like 2 and 1/3 too early
    yield [x**2 + y + z, y**2 + x + (n + 1) * z, z**2 + x + y - 1]


def infinite_fields():
    """Return an infinite exact field of each kind that the Python route tells apart, by name."""
    t = PolynomialRing(QQ, "t").gen()
    gaussian = NumberField(t**2 + 1, "i")
    return {
        "QQ": QQ,
        "cubic": NumberField(2 * t**3 - t / 3 - 5, "a"),
        "relative": gaussian.extension(t.change_ring(gaussian) ** 2 - 3, "b"),
        "QQ(a)": QQ["a"].fraction_field(),
        "QQ(a,b)": QQ["a,b"].fraction_field(),
        "Frac(ZZ[a])": ZZ["a"].fraction_field(),
        "GF(7)(a)": GF(7)["a"].fraction_field(),
        "GF(7)(a,b)": GF(7)["a,b"].fraction_field(),
        "GF(9)(a,b)": GF(9, "c")["a,b"].fraction_field(),
        "Frac(QQ[a][b])": QQ["a"]["b"].fraction_field(),
        "QQ(i)(a)": gaussian["a"].fraction_field(),
        "function field": FunctionField(QQ, "a"),
    }


def finite_fields():
    """Return a field at each edge of each of the kernel's kinds of arithmetic, by name."""
    edges = [3, 251, 257, 32003, 32749, 32771, 65521, 65537, 2**29 - 3, 2**31 - 1, 2**31 + 11]
    edges += [2**32 + 15, 2**61 - 1, 2**64 - 59, 2**64 + 13, 2**128 - 159, 2**255 - 19]
    edges += [2**448 + 211, 2**521 - 1]
    x = PolynomialRing(GF(2), "x").gen()
    return {f"GF({p})"[:16]: GF(p) for p in [2, *edges]} | {
        "Zmod(101)": Zmod(101),
        "GF(4)": GF(4, "a"),
        "GF(2^8), own modulus": GF(2**8, "a", modulus=x**8 + x**4 + x**3 + x + 1),
        "GF(2^32)": GF(2**32, "a"),
        "GF(2^64)": GF(2**64, "a"),
        "GF(2^65)": GF(2**65, "a"),
        "GF(2^128)": GF(2**128, "a"),
        "GF(2^131)": GF(2**131, "a"),
        "GF(9), not primitive": GF(9, "a", modulus=[1, 0, 1]),
        "GF(3^5)": GF(3**5, "a"),
        "GF(3^5), PARI": GF(3**5, "a", impl="pari_ffelt"),
        "GF(251^2)": GF(251**2, "a"),
        "GF(257^2)": GF(257**2, "a"),
        "GF((2^31-1)^2)": GF((2**31 - 1, 2), "a", modulus=[1, 0, 1]),
        "GF((2^127-1)^2)": GF((2**127 - 1, 2), "a", modulus=[1, 0, 1]),
    }


def dense_boolean(ring, count, degree, rng, variables=None):
    """Boolean equations that have half of all terms up to the degree, and a solution."""
    key, x = [rng.randrange(2) for _ in ring.gens()], variables or ring.gens()
    terms = [prod(c) for k in range(degree) for c in combinations(x, k + 1)]
    sums = (sum(rng.sample(terms, len(terms) // 2)) for _ in range(count))
    return [f + f(*key) for f in sums]


def mixed_boolean(ring, rng):
    """Boolean equations of mixed kinds, which mostly have a solution."""
    gens, key = ring.gens(), [rng.randrange(2) for _ in ring.gens()]

    def polynomial(variables, degree):
        terms = (rng.sample(variables, rng.randint(0, degree)) for _ in range(rng.randint(1, 6)))
        return sum((prod(term, ring.one()) for term in terms), ring.zero())

    def definition():
        i = rng.randrange(len(gens) - 3)
        return gens[i] + polynomial(gens[i + 1 :], 3)

    kinds = [
        definition,
        definition,
        lambda: polynomial(gens, 1),
        lambda: polynomial(gens, 3),
        lambda: prod(x + rng.randrange(2) for x in rng.sample(gens, 3)),
    ]
    equations = [rng.choice(kinds)() for _ in range(rng.randint(1, len(gens) + 2))]
    return [f + f(*key) * (rng.random() < 0.95) for f in equations]


def hidden_factors(field, seed):
    """An ideal with multiple and conjugate components, whose generators mostly do not factor."""
    rng = random.Random(seed)
    ring = make_ring(field, rng.choice([3, 3, 4]))

    def short():
        x, y = rng.sample(ring.gens(), 2)
        return rng.choice([x, x + y, x - 1, x * y + 1, x + y + 1])

    def equation():
        f, g = short(), short()
        return rng.choice([f**2 - 2, f**2 - 2 * g**2, f**2 + f * g + g**2, f**2, f * g, f**2 * g])

    gens = [equation() for _ in range(rng.choice([2, 2, 3, 4]))]
    return ring.ideal([f + short() * gens[0] * bool(i) for i, f in enumerate(gens)])
