"""Singular's answers, against which the tests check ours."""

import multiprocessing

from sage.all import Sequence, vector
from sage.libs.singular.function import singular_function
from sage.rings.fraction_field import FractionField_generic
from sage.rings.polynomial.multi_polynomial_libsingular import MPolynomialRing_libsingular

import sage_ssg


def singular_basis(ring, gens, timeout=None):
    """
    Return Singular's reduced basis as a list, empty for the zero ideal.

    With a timeout in seconds it runs in a child process, and None means that it gave no answer.
    """
    if timeout is not None:
        terms = in_child(lambda: [g.dict() for g in singular_basis(ring, gens)], timeout)
        return None if terms is None else [ring(g) for g in terms]
    # std loses elements over some function fields, such as y of (x + a*y, x + y) in lex.
    parametric = isinstance(ring.base_ring(), FractionField_generic)
    algorithm = "libsingular:slimgb" if parametric else "libsingular:std"
    return [g for g in ring.ideal(list(gens)).groebner_basis(algorithm) if g]


def expected_basis(ring, gens):
    """Return Singular's basis, or that of ssg:simple where Singular lacks the field."""
    if isinstance(ring, MPolynomialRing_libsingular):
        return singular_basis(ring, gens)
    return basis_of(gens, "ssg:simple")


def basis_of(gens, algorithm="ssg", **options):
    """Return our basis as a list, empty for the zero ideal."""
    return [g for g in sage_ssg.groebner_basis(gens, algorithm, **options) if g]


def in_the_cover_ring(ring, gens, find=singular_basis):
    """Return a Boolean basis as what is found with the field equations, less those."""
    cover = ring.cover_ring()
    lifts = [*(cover(str(f)) for f in gens), *(x * x + x for x in cover.gens())]
    return [ring(g) for g in find(cover, lifts) if max(g.lm().degrees()) < 2]


def generate_the_syzygies(ring, gens, rows):
    """Return whether the rows and Singular's syzygies generate the same module."""
    std, reduce = singular_function("std"), singular_function("reduce")
    graded = ring.change_ring(order="degrevlex")
    ours, theirs = (
        Sequence([vector(graded, [graded(q) for q in row]) for row in module])
        for module in (rows, singular_syzygies(ring, gens))
    )
    return not any(
        any(reduce(first, std(second), attributes={}))
        for first, second in [(ours, theirs), (theirs, ours)]
    )


def singular_syzygies(ring, gens):
    """Return Singular's generators of the syzygies, as lists."""
    return [list(row) for row in singular_function("syz")(ring.ideal(list(gens)))]


def in_child(function, timeout):
    """Return function() from a forked child, or None if that dies or runs out of time."""
    context = multiprocessing.get_context("fork")
    reader, writer = context.Pipe(duplex=False)
    child = context.Process(target=lambda: writer.send(function()))
    child.start()
    writer.close()
    try:
        return reader.recv() if reader.poll(timeout) else None
    except EOFError:
        return None
    finally:
        child.kill()
        child.join()
        reader.close()
