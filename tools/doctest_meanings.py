"""Whether two answers that print differently mean the same. Singular alone decides that.

Each judge gets what an example showed with Sage alone, and what it showed under the default.
"""

from collections import Counter, namedtuple
from itertools import pairwise

from sage.all import Sequence, vector
from sage.homology.free_resolution import FreeResolution
from sage.libs.singular.function import singular_function
from sage.libs.singular.option import opt_verb
from sage.rings.ideal import Ideal_generic
from sage.rings.polynomial.multi_polynomial_sequence import PolynomialSequence_generic
from sage.schemes.generic.algebraic_scheme import AlgebraicScheme_subscheme

Shown = namedtuple("Shown", "value method receiver arguments", defaults=[None, None, ()])
Shown.__doc__ = "The value of an example, and the call of one of METHODS that it made, if any."

MAPS = ("matrix", "differential", "chain_complex", "_maps")
DECOMPOSITIONS = ("primary_decomposition", "complete_primary_decomposition")
COMPONENTS = ("radical", "minimal_associated_primes", "associated_primes", "irreducible_components")
METHODS = (*MAPS, *DECOMPOSITIONS, *COMPONENTS, "syzygy_module", "lift", "transformed_basis")


opt_verb["not_warn_sb"] = True  # what std returns is a basis, which Sage forgets


def are_the_same_ideals(theirs, ours):
    """Components have our reduced bases and our order, where Singular's follow no rule."""
    if ours.method not in COMPONENTS:
        return False
    first, second = _ideals(theirs.value), _ideals(ours.value)
    return first is not None and first == second


def are_decompositions_of_one_ideal(theirs, ours):
    """Embedded components are not unique."""
    if ours.method not in DECOMPOSITIONS:
        return False
    meanings = []
    for shown in (theirs, ours):
        pairs = [Q if isinstance(Q, tuple) else (Q, Q.radical()) for Q in shown.value]
        whole = ours.receiver.ring().ideal(1).intersection(*(Q for Q, _ in pairs))
        if not all(Q.is_primary() and Q.radical() == P for Q, P in pairs):
            return False
        meanings.append((_basis(whole), Counter(_basis(P) for _, P in pairs)))
    return meanings[0] == meanings[1]


def are_cofactors(theirs, ours):
    """Cofactors are not unique."""
    if ours.method != "lift" or not ours.arguments:
        return False
    gens = ours.arguments[0]
    gens = gens.gens() if isinstance(gens, Ideal_generic) else gens
    return len(ours.value) == len(gens) and vector(ours.value) * vector(gens) == ours.receiver


def generate_the_same_syzygies(theirs, ours):
    """Generators of the syzygies are not unique."""
    return ours.method == "syzygy_module" and _span_alike(theirs.value, ours.value)


def resolve_the_same_module(theirs, ours):
    """The maps of a resolution, and the order of its summands, are not unique."""
    first, second = (s.receiver if s.method in MAPS else s.value for s in (theirs, ours))
    if not (isinstance(first, FreeResolution) and isinstance(second, FreeResolution)):
        return False
    maps = [second.matrix(i).transpose() for i in range(1, len(second) + 1)]
    return (
        _summands(first) == _summands(second)
        and _span_alike(first.matrix(1).transpose(), maps[0])
        and all(_span_alike(_syzygies(a), b) for a, b in pairwise(maps))
        and not _syzygies(maps[-1])
    )


def are_bases_of_one_ideal(theirs, ours):
    """Over a ring, in a local order and after Singular's walk, a basis has no unique tails."""
    first, second = theirs.value, ours.value
    if not all(isinstance(G, PolynomialSequence_generic) for G in (first, second)):
        return False
    ring = first.ring()
    if ours.method == "transformed_basis" and ours.arguments[1:] == []:
        ring = ring.change_ring(order="lex")  # a walk returns its basis in the old ring
    elif ring.base_ring().is_field() and ring.term_order().is_global():
        return False
    first, second = ([*map(ring, G)] for G in (first, second))
    divides = ring.base_ring().is_field()
    leads = [Counter(g.lm() if divides else g.lt() for g in G) for G in (first, second)]
    pairs = [(first, second), (second, first)]
    return leads[0] == leads[1] and not any(f.reduce(G) for F, G in pairs for f in F)


JUDGES = [are_the_same_ideals, are_decompositions_of_one_ideal, are_cofactors]
JUDGES += [generate_the_same_syzygies, resolve_the_same_module, are_bases_of_one_ideal]


def _basis(ideal):
    return str(ideal.ring()), tuple(map(str, ideal.ring().ideal(ideal.gens()).groebner_basis()))


def _ideals(value):
    """An ideal or a subscheme, a tuple of them, or a list of those in any order; or else None."""
    if isinstance(value, AlgebraicScheme_subscheme):
        return _basis(value.defining_ideal())
    if isinstance(value, Ideal_generic):
        return _basis(value)
    if isinstance(value, list | tuple) and value and None not in (parts := [*map(_ideals, value)]):
        return tuple(parts if isinstance(value, tuple) else sorted(parts))
    return None


def _summands(resolution):
    steps = range(len(resolution) + 1)
    if hasattr(resolution, "shifts"):
        return [sorted(resolution.shifts(i)) for i in steps]
    return [resolution[i].rank() for i in steps]


def _syzygies(rows):
    found = singular_function("syz")(Sequence(rows.rows()))
    return rows.matrix_space(len(found), rows.nrows())([*map(list, found)])


def _span_alike(a, b):
    """Whether the rows of two matrices generate one module."""
    if a.ncols() != b.ncols() or not (a and b):
        return a.ncols() == b.ncols() and not (a or b)
    std, reduce = singular_function("std"), singular_function("reduce")
    pairs = [(Sequence(x.rows()), Sequence(y.rows())) for x, y in ((a, b), (b, a))]
    return not any(any(reduce(x, std(y), attributes={})) for x, y in pairs)
