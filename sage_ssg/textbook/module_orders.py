r"""The orders on signatures: the monomials `t e_i` of the free module over the generators."""

from sage_ssg.sage_types import Polynomial
from sage_ssg.textbook.monomials import Monomial, Monomials

MODULE_ORDERS = ("schreyer", "pot", "top", "degree-pot")

_INDICES = 2**32  # more than the generators of any run


class ModuleOrder:
    r"""
    A module order as an integer key: `t e_i` has the key ``weight(t) + offset(i, lm(f_i))``.

    - ``'schreyer'`` compares `t \, lm(f_i)`, then `i`
    - ``'pot'`` compares `i`, then `t`
    - ``'top'`` compares `t`, then `i`
    - ``'degree-pot'`` compares the degree of `t \, lm(f_i)`, then `i`, then `t`

    The greater index is the greater.
    """

    def __init__(self, monomials: Monomials, name: str) -> None:
        span = monomials.span
        self._monomials = monomials
        self._counts_lead = name == "schreyer"
        # Each quantity is scaled beyond the range of those that are compared after it.
        self._per_degree, self._per_key, self._per_index = {
            "schreyer": (0, _INDICES, 1),
            "pot": (0, 1, span),
            "top": (0, _INDICES, 1),
            "degree-pot": (_INDICES * span, 1, span),
        }[name]

    def check(self, generator: Polynomial) -> None:
        r"""
        Raise ``ValueError`` unless signatures compare as leading monomials do, for ``generator``.

        The ratio order rests on that, and so does the finiteness of a signature basis.
        """
        monomials = self._monomials
        if self._per_degree and not (monomials.is_graded or monomials.are_homogeneous([generator])):
            raise ValueError(
                "the module order 'degree-pot' needs homogeneous generators "
                "or a term order that compares degrees first"
            )

    def weight(self, monomial: Monomial) -> int:
        r"""Return what a factor ``monomial`` adds to the key of a signature."""
        return self._per_key * self._monomials.key(monomial) + self._graded(monomial)

    def offset(self, index: int, lead: Monomial) -> int:
        r"""Return the key of `e_i`, for the generator with this index and leading monomial."""
        place = self.weight(lead) if self._counts_lead else self._graded(lead)
        return place + self._per_index * index

    def _graded(self, monomial: Monomial) -> int:
        return self._per_degree and self._per_degree * self._monomials.degree(monomial)
