r"""One call that asks for points: its ideal, and which of the points it wants."""

from copy import copy
from typing import Any, Self

from sage_ssg.api.held import Work
from sage_ssg.api.reading.unknowns import Equations
from sage_ssg.binding.singular_rings import moved
from sage_ssg.operations import colon
from sage_ssg.operations.ideal import Ideal
from sage_ssg.operations.multiplicities import with_multiplicities
from sage_ssg.operations.points.wishes import NONZERO, POSITIVE, Condition, Wish


class Question(Work):
    r"""
    The work on ``given`` equations. Its ``wish`` has their conditions, as the system restates them.

    If it asks for ``multiplicities``, these follow the coordinates of each point, in binary.
    """

    def __init__(
        self,
        name: str,
        given: Equations,
        options: dict[str, Any],
        wish: Wish = Wish(),  # noqa: B008
        multiplicities: bool = False,
    ) -> None:
        super().__init__(name, given.system, options, [g for g, _ in given.conditions])
        self.wish, self.multiplicities = wish, multiplicities
        if given.conditions:
            signs = (signs for _, signs in given.conditions)
            self.wish = wish._replace(conditions=[*map(Condition, self.others, signs)])

    def without_limit(self) -> Self:
        r"""Return the question for all points, which is needed where some will be dropped."""
        whole = copy(self)
        whole.wish = self.wish._replace(limit=None)
        return whole

    def prepared(self) -> tuple[Ideal, Wish]:
        r"""Return the ideal to solve, and what is left to wish of its points."""
        ideal, wish = self.ideal, self.wish
        if wish.samples or not (wish.conditions or self.multiplicities):
            return ideal, wish
        for g, signs in dict.fromkeys(wish.conditions):
            is_needed = signs == NONZERO or (signs == POSITIVE and ideal.image.dimension() > 0)
            if is_needed and not (g and g.is_constant()):
                ideal = colon.saturation(ideal, [g])
        if self.multiplicities:
            ideal = with_multiplicities(ideal)
        left = [c for c in self.conditions_in(ideal) if c.signs != NONZERO]
        return ideal, wish._replace(conditions=left)

    def conditions_in(self, ideal: Ideal) -> list[Condition]:
        r"""Return the conditions in the ring of an ideal that may have more variables."""
        polynomials = moved([g for g, _ in self.wish.conditions], ideal.ring)
        return [*map(Condition, polynomials, (signs for _, signs in self.wish.conditions))]
