"""Singular's answers, against which the tests check ours."""

import multiprocessing

from sage.libs.singular.function import singular_function
from sage.rings.fraction_field import FractionField_generic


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
