r"""
An ideal as a family of finite sets over some *free* variables.

Its *generic fibre* has those variables in the field. A *special fibre* gives them values.
"""

import random
from collections.abc import Iterator, Sequence
from itertools import compress, count, repeat
from operator import mul
from typing import NamedTuple

from sage.rings.rational_field import QQ

from sage_ssg.binding.coefficients import random_element
from sage_ssg.binding.kernel_orders import in_two_blocks, reverse_lexicographic
from sage_ssg.binding.singular_rings import moved
from sage_ssg.lines import is_squarefree
from sage_ssg.operations import univariate
from sage_ssg.operations.elimination import eliminate
from sage_ssg.operations.ideal import Ideal
from sage_ssg.operations.parametrization import with_variable_for
from sage_ssg.orders import total_degree
from sage_ssg.routes import images
from sage_ssg.routes.basis import Basis
from sage_ssg.routes.request import Request
from sage_ssg.routes.staircase import Staircase, minimal_among
from sage_ssg.sage_types import Polynomial, Ring, Scalar, Univariate


class Family(NamedTuple):
    r"""
    Linear ``forms`` whose fibres mostly have this ``degree``, and never more isolated points.

    If the forms are variables, ``free`` has their positions. The quotient is then a free module
    over them, off the zeros of the ``leading`` polynomials.
    """

    forms: list[Polynomial]
    degree: int
    leading: list[Polynomial]
    free: list[int] | None = None


class Fibres:
    r"""Finds the fibres of ideals of one ring. Its random choices are the same in each run."""

    def __init__(self, ring: Ring) -> None:
        self.ring, self.variables = ring, ring.gens()
        self.order = reverse_lexicographic((1,) * ring.ngens())
        self._random = random.Random(0)

    def basis(self, ideal: Ideal) -> Basis:
        r"""Return the basis in degrevlex, which the ideal then keeps."""
        return ideal.basis_in(self.order)

    def degree(self, ideal: Ideal) -> int:
        r"""Return the sum of the degrees of the components of the highest dimension."""
        return int(self.basis(ideal).leads.multiplicity)

    def is_complete_intersection(self, ideal: Ideal) -> bool:
        r"""Return whether its generators are as few as its dimension allows."""
        return len(ideal.gens) == len(self.variables) - self.basis(ideal).dimension()

    def unmixed_family(self, ideal: Ideal, is_unmixed: bool = False) -> Family | None:
        r"""Return a family of its own degree if it ``is_unmixed``, or is seen to be."""
        basis = self.basis(ideal)
        free = basis.leads.independent_set
        if not any(m[v] for m in basis.leads.exponents for v in free):
            return self.generic(ideal, free)
        first, others = self.variables[: len(free)], self.variables[len(free) :]
        forms, degree = [x + self.form(others) for x in first], self.degree(ideal)
        if is_unmixed or self.is_complete_intersection(ideal):
            return Family(forms, degree, [])
        tops = [_top_form(g) for g in basis.polynomials(ideal.settings)]
        is_free = self.basis(ideal.with_gens(tops + forms)).degree() == degree
        return Family(forms, degree, []) if is_free else None

    def generic(self, ideal: Ideal, free: list[int]) -> Family | None:
        r"""Return the family over ``free`` variables, or ``None`` if its generic fibre is empty."""
        forms, basis = [self.variables[v] for v in free], self.basis(ideal)
        if not (others := [v for v in range(len(self.variables)) if v not in free]):
            return Family(forms, 1, [], free)
        if has_free := any(m[v] for m in basis.leads.exponents for v in free):
            basis = basis.in_order(in_two_blocks(self.order, tuple(others)), ideal.settings)
        kept = [v in others for v in range(len(self.variables))]
        fibre = [tuple(map(mul, lead, kept)) for lead in reversed(basis.leads.exponents)]
        minimal, leading = [tuple(x.exponents()[0]) for x in forms], []
        for i, own in compress(
            enumerate(fibre, 1), minimal_among(fibre) if has_free else repeat(1)
        ):
            minimal.append(own)
            if sum(own) < sum(lead := basis.leads.exponents[-i]):
                g = basis.polynomials(ideal.settings)[-i]
                leading.append(g.coefficient({self.variables[v]: lead[v] for v in others}))
        leads = Staircase(self.ring, minimal)
        return None if leads.is_unit_ideal() else Family(forms, leads.size(), leading, free)

    def may_be_modular(self, family: Family) -> bool:
        r"""Return whether its special fibres can be taken modulo a prime."""
        return self.ring.base_ring() is QQ and family.degree <= univariate.SMALL_DEGREE

    def special(
        self, ideal: Ideal, family: Family, is_modular: bool, form: Polynomial | None = None
    ) -> Ideal | None:
        r"""
        Return the fibre at a random point, if it has the family's degree.

        A ``form`` becomes a new last variable. If it ``is_modular``, only its image is checked.
        That tells of the fibre if it is radical, as docs/components.md shows.
        """
        values, settings = {x: self._scalar() for x in family.forms}, ideal.settings
        if not all(h.subs(values) for h in family.leading):
            return None
        gens = self.basis(ideal).polynomials(settings) if is_modular else ideal.gens
        fibre = ideal.with_gens(gens + [x - a for x, a in values.items()])
        if form is not None:
            fibre = with_variable_for(form, fibre)
        if is_modular:
            order = reverse_lexicographic((1,) * fibre.ring.ngens())
            request = Request(fibre.ring, order, fibre.gens)
            fibre.image = next(images.of(request, settings, may_be_unlucky=True))
        basis = fibre.image if is_modular else fibre.some_basis()
        return fibre if basis.degree() == family.degree else None

    def on_a_fibre(self, ideal: Ideal, family: Family, is_modular: bool) -> Univariate | None:
        r"""Return a form's minimal polynomial on a special fibre, if it tells all points apart."""
        fibre = self.special(ideal, family, is_modular, self.form(self.variables))
        if fibre is None:
            return None
        if is_modular or self.ring.base_ring().is_finite():
            f = univariate.cheap_shape(fibre.image, len(self.variables), ideal.settings)[0]
        else:
            f = univariate.eliminant(fibre, len(self.variables))
        return f if f.degree() == family.degree and is_squarefree(f) else None

    def generators(self, ideal: Ideal, free: list[int]) -> list[Polynomial]:
        r"""Return variables that generate the generic fibre, the most promising first."""
        basis = self.basis(ideal)
        linear = basis.leads.linear
        found = [v for v in reversed(range(len(self.variables))) if not (v in free or v in linear)]
        if not free and len(found) > 1 and univariate.has_dense_image(ideal):
            best = univariate.separating_variable(ideal)
            found.sort(key=lambda v: v != best)
        return [self.variables[v] for v in found]

    def minimal_polynomial(self, ideal: Ideal, free: list[int], element: Polynomial) -> Polynomial:
        r"""Return that over the ``free`` variables, in a new last one unless ``element`` is one."""
        count = len(self.variables)
        if element.is_gen():
            kept = {*free, self.variables.index(element)}
        else:
            ideal, kept = with_variable_for(element, ideal), {*free, count}
        if not free and ideal.ring.base_ring().is_finite():
            shape = univariate.cheap_shape(ideal.some_basis(), v := kept.pop(), ideal.settings)
            return univariate.in_ring(shape.minimal_polynomial, ideal.ring, v)
        gone = [v for v in range(ideal.ring.ngens()) if v not in kept]
        (f,) = eliminate(ideal, gone).some_basis().polynomials(ideal.settings)
        return f

    def value_at(self, ideal: Ideal, f: Polynomial, element: Polynomial) -> Polynomial:
        r"""Return the normal form of ``f`` with ``element`` for its new variable."""
        t, value = f.parent().gens()[-1], self.ring.zero()
        parts = [f.coefficient({t: e}) for e in range(f.degree(t), -1, -1)]
        for c in moved(parts, self.ring, [*range(len(self.variables)), None]):
            (value,) = self.basis(ideal).normal_forms([value * element + c], ideal.settings)
        return value

    def elements(self, variables: Sequence[Polynomial]) -> Iterator[Polynomial]:
        r"""Yield linear forms, and later polynomials, since a small field has too few forms."""
        for tries in count():
            element = self.form(variables)
            for _ in range(tries - 3 if self.ring.base_ring().is_finite() else 0):
                element += self._scalar() * self.ring.prod(
                    self._random.choices(self.variables, k=self._random.randint(2, tries // 2))
                )
            if element:
                yield element

    def form(self, variables: Sequence[Polynomial]) -> Polynomial:
        r"""Return a random linear form."""
        return self.ring.sum(x * self._scalar() for x in variables)

    def _scalar(self) -> Scalar:
        return random_element(self.ring.base_ring(), self._random)


def _top_form(f: Polynomial) -> Polynomial:
    top = total_degree(f)
    terms = f.dict()
    highest = {m: c for m, c in terms.items() if m.unweighted_degree() == top}
    return f if len(highest) == len(terms) else f.parent()(highest)
