r"""Sage's term orders as weight matrices."""

from functools import lru_cache

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.polynomial.term_order import TermOrder, inv_singular_name_mapping

from sage_ssg.sage_types import Field, Polynomial, Ring, SageOrder

Row = dict[int, int]
"""The nonzero weights of one row, by the variable's position."""


def order_name(order: SageOrder) -> str:
    r"""
    Return Sage's name of ``order``, also if it was made with Singular's.

    EXAMPLES::

        sage: from sage_ssg.orders import order_name
        sage: order_name(TermOrder('dp')), order_name(TermOrder('lex'))
        ('degrevlex', 'lex')
    """
    return inv_singular_name_mapping.get(order.name(), order.name())


def total_degree(f: Polynomial) -> int:
    r"""Sage's own ``degree`` has the weights of the ring's order."""
    return int(f.degree(std_grading=True))


def with_sage_names(order: SageOrder) -> SageOrder:
    r"""
    Return ``order`` under Sage's names, which alone work in the rings that Singular does not hold.

    EXAMPLES::

        sage: from sage_ssg.orders import with_sage_names
        sage: with_sage_names(TermOrder('dp(2),lp(2)')) == TermOrder('degrevlex(2),lex(2)')
        True
    """
    if order.is_block_order():
        return TermOrder("block", [with_sage_names(block) for block in order.blocks()])
    if order_name(order) == order.name():
        return order
    return TermOrder(order_name(order), order.weights() or len(order))


def auxiliary_ring(scalars: Field, order: SageOrder, *, generic: bool = False) -> Ring:
    r"""Return a ring for internal use; if ``generic``, on Sage's arithmetic and not Singular's."""
    options = {"implementation": "generic"} if generic else {}
    return PolynomialRing(
        scalars, len(order), "ssg_variable", order=with_sage_names(order), **options
    )


@lru_cache(maxsize=64)
def degrevlex_ring(field: Field, count: int) -> Ring:
    r"""Return a ring for internal use. It is kept, since making one takes long."""
    return auxiliary_ring(field, TermOrder("degrevlex", count))


def weight_rows(order: SageOrder, ngens: int) -> list[Row]:
    r"""
    Return the rows of a matrix that defines ``order``: the first row that differs decides.

    EXAMPLES::

        sage: from sage_ssg.orders import weight_rows
        sage: weight_rows(TermOrder('degrevlex', 2), 2)
        [{0: 1, 1: 1}, {1: -1}, {0: -1}]
        sage: weight_rows(TermOrder('lex', 1) + TermOrder('wdeglex', (2, 3)), 3)
        [{0: 1}, {1: 2, 2: 3}, {1: 1}, {2: 1}]
    """
    if not order.is_block_order():
        return _block_rows(order, ngens)
    rows: list[Row] = []
    start = 0
    for block in order.blocks():
        rows += [{start + i: w for i, w in row.items()} for row in weight_rows(block, len(block))]
        start += len(block)
    return rows


def degree_weights(ring: Ring) -> list[int]:
    r"""
    Return the positive weights by which ``deg_bound`` and homogeneity are measured in ``ring``.

    These are the first row of the order if it is positive throughout, and otherwise the weights
    that its blocks have, or ones.

    EXAMPLES::

        sage: from sage_ssg.orders import degree_weights
        sage: degree_weights(PolynomialRing(QQ, 'x,y', order=TermOrder('wdegrevlex', (2, 3))))
        [2, 3]
        sage: degree_weights(PolynomialRing(QQ, 'x,y', order='lex'))
        [1, 1]
    """
    ngens = ring.ngens()
    order = ring.term_order()
    first = weight_rows(order, ngens)[0] if ngens else {}
    weights = [first.get(i, 0) for i in range(ngens)]
    if all(w > 0 for w in weights):
        return weights
    blocks = order.blocks() if order.is_block_order() else []
    weights = [int(w) for block in blocks for w in block.weights() or [1] * len(block)]
    return weights if weights and all(w > 0 for w in weights) else [1] * ngens


def _block_rows(order: SageOrder, ngens: int) -> list[Row]:
    name = order_name(order)
    if name == "matrix":
        return [{i: int(w) for i, w in enumerate(row) if w} for row in order.matrix().rows()]
    if order.weights() and "wdeg" not in name:  # Sage's rings disagree on what this means
        raise ValueError(f"the term order {name!r} takes no weights; use 'wdegrevlex' or 'wdeglex'")
    weights = order.weights() or [1] * ngens
    degree = {i: int(w) for i, w in enumerate(weights)}
    negated = {i: -w for i, w in degree.items()}
    forwards, backwards = range(ngens), range(ngens - 1, -1, -1)
    shapes = {
        "lex": ([], forwards, 1),
        "invlex": ([], backwards, 1),
        "neglex": ([], forwards, -1),
        "deglex": ([degree], forwards, 1),
        "wdeglex": ([degree], forwards, 1),
        "degneglex": ([degree], forwards, -1),
        "degrevlex": ([degree], backwards, -1),
        "wdegrevlex": ([degree], backwards, -1),
        "negdeglex": ([negated], forwards, 1),
        "negwdeglex": ([negated], forwards, 1),
        "negdegrevlex": ([negated], backwards, -1),
        "negwdegrevlex": ([negated], backwards, -1),
    }
    if name not in shapes:
        raise ValueError(f"the term order {name[:50]!r} is not supported; give its matrix instead")
    first, variables, sign = shapes[name]
    return first + [{i: sign} for i in variables]
