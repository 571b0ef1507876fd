r"""
The result of ``compare``.

Users pickle it. The module's name, the class names and the field names are therefore a stored
format: a new field needs a default, and nothing is renamed or removed.
"""

from dataclasses import dataclass
from typing import Any

from sage_ssg.api.comparison import layout, picture


@dataclass(frozen=True)
class Row:
    r"""
    One algorithm on one ideal. What is not known is ``None``.

    - ``ideal``, ``algorithm`` -- their names
    - ``status`` -- ``'ok'``, ``'timeout'``, ``'crash'``, or ``'error: '`` and the exception
    - ``symmetric`` -- whether rotating the variables, or swapping two neighbours, permutes the
      generators
    - ``seconds`` -- wall-clock time
    - ``growth`` -- ``seconds`` over those for the previous ideal of the same family
    - ``basis_size`` -- the number of polynomials in the reduced basis
    - ``elements_added``, ``zero_reductions`` -- as in a run's statistics
    - ``peak_bytes`` -- how far the peak of resident memory rose
    - ``agrees`` -- whether the basis equals that of ``libsingular:std``
    """

    ideal: str
    algorithm: str
    status: str
    symmetric: bool
    seconds: float | None = None
    growth: float | None = None
    basis_size: int | None = None
    elements_added: int | None = None
    zero_reductions: int | None = None
    peak_bytes: int | None = None
    agrees: bool | None = None


@dataclass(frozen=True, repr=False)
class Comparison:
    r"""The ``rows`` of a comparison, by ideal and then by algorithm, and each run's ``timeout``."""

    rows: tuple[Row, ...]
    timeout: float

    def __repr__(self) -> str:
        return "\n\n".join(map(layout.as_text, layout.grids(self.rows)))

    def _repr_html_(self) -> str:
        return "\n".join(map(layout.as_html, layout.grids(self.rows)))

    def plot(self) -> Any:
        r"""
        Return Sage graphics of the times, on a log scale, with a legend.

        A line joins the ideals of a family. A cross marks a run that met the time limit.

        EXAMPLES::

            sage: from sage_ssg import compare
            sage: R.<x,y> = QQ[]
            sage: compare([x^2 + y, x*y - 1], ['ssg', 'ssg:gm']).plot()
            Graphics object consisting of ... graphics primitives
        """
        return picture.plot_times(self.rows, self.timeout)
