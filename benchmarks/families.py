"""
The systems that the benchmarks time, each built from its definition with seeded constants.

The textbook families are those of tests/ideals.py. The families here come from applications.
Each is a function from a field and a size to a list of polynomials in degrevlex.
"""

import random
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, product

from ideals import FAMILIES, benchmark, dense_form, make_ring, quadrics, random_scalar
from sage.all import GF, QQ, CyclotomicField, QuadraticField, TermOrder, matrix, prod, vector

FIELDS = {
    "GF(2)": GF(2),
    "GF(32003)": GF(32003),
    "GF(2^30+3)": GF(2**30 + 3),
    "GF(2^31−1)": GF(2**31 - 1),
    "GF(2^61−1)": GF(2**61 - 1),
    "GF(2^64−59)": GF(2**64 - 59),
    "GF(2^127−1)": GF(2**127 - 1),
    "GF(2^255−19)": GF(2**255 - 19),
    "GF(2^8)": GF(2**8),
    "GF(3^5)": GF(3**5),
    "GF(2^32)": GF(2**32),
    "QQ": QQ,
    "QQ(√2)": QuadraticField(2, "a"),
    "QQ(ζ7)": CyclotomicField(7),
    "QQ(a)": QQ["a"].fraction_field(),
    "QQ(a,b)": QQ["a,b"].fraction_field(),
    "GF(32003)(a)": GF(32003)["a"].fraction_field(),
}


def constants(field, seed=0):
    """Return a function that draws nonzero elements of the field."""
    rng = random.Random(seed)
    return lambda: random_scalar(field, rng)


def colouring(field, n):
    """The 3-colourings of a graph with n vertices and 2.5 n edges. A colour is a cube root of 1."""
    x = make_ring(field, n).gens()
    # Edges join different residues modulo 3, so that a colouring exists.
    allowed = [(a, b) for a, b in combinations(range(n), 2) if (a - b) % 3]
    edges = random.Random(0).sample(allowed, min(len(allowed), 5 * n // 2))
    different = [x[a] ** 2 + x[a] * x[b] + x[b] ** 2 for a, b in edges]
    return [x[0] - 1, *(v**3 - 1 for v in x[1:]), *different]


def poseidon(field, rounds):
    """
    A preimage under a permutation in the style of Poseidon. The ideal has degree 3^rounds.

    The state has three words. A round adds constants, cubes words and multiplies by a Cauchy
    matrix. The first and last rounds cube every word, and the others only the first. One word of
    the input is unknown, and one of the output is given. Each unknown cube gets a variable.
    """
    mix = matrix(field, 3, 3, lambda i, j: 1 / field(i + j + 1))

    def first_output(word, cube):
        draw, state = constants(field), vector([word, 0, 0])
        for r in range(rounds):
            width = 3 if r in (0, rounds - 1) else 1
            words = [w + draw() for w in state]
            state = mix * vector([cube(w) for w in words[:width]] + words[width:])
        return state[0]

    ring, equations = make_ring(field, rounds + 3), []
    unknown, *unused = ring.gens()

    def named_cube(word):
        if word.is_constant():
            return word**3
        equations.append(word**3 - unused[0])
        return unused.pop(0)

    output = first_output(unknown, named_cube)
    return [*equations, output - first_output(field(2024), lambda word: word**3)]


def anemoi(field, rounds):
    """
    A preimage under a permutation in the style of Anemoi. The ideal has degree 5^rounds.

    The state is (x, y). A round adds constants, mixes the two words, and then maps (x, y) to the
    (u, v) with x = g y² + (y − v)³ + 1/g and u = g v² + (y − v)³. The word x is 0 in the input and
    in the output. Every other word between two rounds is a variable.
    """
    y, *later = make_ring(field, 2 * rounds).gens()
    draw, g, x, equations = constants(field), field(7), 0, []
    for v, u in zip(later[::2], [*later[1::2], 0], strict=True):
        x, y = x + draw(), y + draw()
        x, y = 2 * x + y, x + y
        equations += [g * y**2 + (y - v) ** 3 + 1 / g - x, g * v**2 + (y - v) ** 3 - u]
        x, y = u, v
    return equations


def epidemic(field, stages):
    """
    The rates and initial values of an epidemic that give the same output as a chosen set of them.

    People pass from S through the latent stages to I, the only state that is observed. They leave
    S at the rate r S I, and each other state at a rate of its own. The unknowns are the rates and
    the Taylor coefficients of the states, as in a test of structural identifiability.
    """
    size = stages + 2
    order = 2 * size

    def slope(series, rates, i, k):
        """Return the coefficient of t^k in the derivative of state i."""

        def outflow(j):
            if j:
                return rates[j] * series[j][k]
            return rates[0] * sum(series[0][m] * series[-1][k - m] for m in range(k + 1))

        return (outflow(i - 1) if i else 0) - outflow(i)

    draw = constants(field)
    true_rates, truth = [draw() for _ in range(size)], [[draw()] for _ in range(size)]
    for k, i in product(range(order), range(size)):
        truth[i].append(slope(truth, true_rates, i, k) / (k + 1))

    # A state that is d steps before I matters only up to the order less d.
    lengths = [order + 1 - (size - 1 - i) for i in range(size - 1)]
    unknowns = iter(make_ring(field, sum(lengths) + size).gens())
    series = [[next(unknowns) for _ in range(length)][::-1] for length in lengths] + [truth[-1]]
    rates = list(unknowns)
    return [
        (k + 1) * series[i][k + 1] - slope(series, rates, i, k)
        for i in range(size)
        for k in range(len(series[i]) - 1)
    ]


def game(field, players):
    """The totally mixed Nash equilibria of a game in which each player has two strategies."""
    p, draw = make_ring(field, players).gens(), constants(field)

    def gain_from_switching(others):
        return sum(draw() * prod(odds) for odds in product(*([q, 1 - q] for q in others)))

    return [gain_from_switching(p[:i] + p[i + 1 :]) for i in range(players)]


def platform(field, legs):
    """The poses of a flat Stewart platform: its origin and two axes, given the legs' lengths."""
    x, rng = make_ring(field, 9).gens(), random.Random(0)
    origin, u, v = (vector(x[i : i + 3]) for i in (0, 3, 6))

    def leg():
        a, b, *foot = (rng.randint(-20, 20) for _ in range(5))
        span = origin + a * u + b * v - vector(foot)
        return span * span - (span * span)(1, 2, 15, 1, 0, 0, 0, 1, 0)

    return [u * u - 1, v * v - 1, u * v, *(leg() for _ in range(legs))]


def adjacent(field, n):
    """The adjacent 2 × 2 minors of an n × n matrix: binomials from algebraic statistics."""
    m = matrix(n, make_ring(field, n * n).gens())
    corners = product(range(n - 1), repeat=2)
    return [m[i, j] * m[i + 1, j + 1] - m[i, j + 1] * m[i + 1, j] for i, j in corners]


def surface(field, degree):
    """The graph of a map from the plane of the first two variables to space, of this degree."""
    ring, rng = make_ring(field, 5), random.Random(0)
    return [x - ring(dense_form(make_ring(field, 2), degree, rng)) for x in ring.gens()[2:]]


def curve(field, n):
    """Dense quadrics, one fewer than the variables."""
    return quadrics(make_ring(field, n), n - 1)


def moving(field, n):
    """Dense quadrics with small coefficients. Each parameter is added to one coefficient."""
    ring = make_ring(field, n)
    gens = [ring(str(f)) for f in quadrics(make_ring(QQ, n))]
    for i, parameter in enumerate(field.gens()):
        gens[i] += parameter * ring.gen(i)
    return gens


def boolean(field, n):
    """Twice as many dense quadrics as variables, through (1, ..., 1), and x² + x for each x."""
    ring, rng = make_ring(field, n), random.Random(0)
    monomials = [*ring.gens(), *map(prod, combinations(ring.gens(), 2))]
    gens = [ring.sum(m for m in monomials if rng.getrandbits(1)) for _ in range(2 * n)]
    return [f - f(*[1] * n) for f in gens] + [x**2 + x for x in ring.gens()]


_APPLIED = [colouring, poseidon, anemoi, epidemic, game, platform, adjacent, surface]
_APPLIED += [curve, moving, boolean]
APPLIED = {family.__name__: family for family in _APPLIED}


@dataclass(frozen=True)
class System:
    """A name such as "cyclic-5", a key of FIELDS, and "degrevlex", "lex" or "block"."""

    name: str
    field: str
    order: str = "degrevlex"

    @cached_property
    def ideal(self):
        family, _, size = self.name.partition("-")
        field = FIELDS[self.field]
        if family in FAMILIES:
            gens = benchmark(self.name, field)[1]
        else:
            gens = APPLIED[family](field, int(size))
        n, order = gens[0].parent().ngens(), self.order
        if order == "block":
            order = TermOrder("degrevlex", n - 2) + TermOrder("degrevlex", 2)
        return make_ring(field, n, order).ideal(gens)

    @cached_property
    def text(self):
        """The system in msolve's format, which grobx reads too."""
        ring = self.ideal.ring()
        header = [",".join(ring.variable_names()), str(ring.characteristic())]
        gens = [f * f.denominator() if self.field == "QQ" else f for f in self.ideal.gens()]
        return "\n".join([*header, ",\n".join(map(str, gens))]).replace(" ", "") + "\n"
