r"""Sage's free resolutions, with maps that this package finds. Their pickles do not name it."""

from contextlib import suppress
from typing import Any

from sage.homology.graded_resolution import GradedFiniteFreeResolution_singular
from sage.rings.integer_ring import ZZ

from sage_ssg.api.call import guarded, is_ours
from sage_ssg.api.modules import ModuleWork
from sage_ssg.api.options import standing
from sage_ssg.api.reading.system import System, read
from sage_ssg.api.rings import check_field
from sage_ssg.binding._kernel import NoCollection
from sage_ssg.binding.numerators import Parts
from sage_ssg.operations import syzygies
from sage_ssg.operations.module import Module
from sage_ssg.registration.methods import Share, nameless_options, share_of
from sage_ssg.sage_types import Unchecked


def initialise(original: Any, found: Any, /, *args: Unchecked, **keywords: Unchecked) -> None:
    r"""Let Sage make the resolution, and then fill in its maps if the call is ours."""
    original(found, *args, **keywords)
    is_graded = isinstance(found, GradedFiniteFreeResolution_singular)
    if is_graded and not hasattr(found, "_degrees"):  # its own constructor has yet to finish
        return
    if is_ours(algorithm := found._algorithm):
        if algorithm.lower() != "ssg":
            raise NameError(f"unknown algorithm {algorithm!r}; a resolution takes only 'ssg'")
        sages = ("module", "name", "algorithm", "degrees", "shifts")
        _fill(found, {name: value for name, value in keywords.items() if name not in sages})
        found._algorithm = "heuristic"
        return
    is_nameless = "algorithm" not in keywords and algorithm == "heuristic"
    if is_nameless and standing().get("default") and share_of(found._base_ring) is Share.ALL:
        with suppress(TypeError, ValueError, OverflowError):  # Sage may take what we refuse
            _fill(found, nameless_options())


@guarded
def _fill(found: Any, options: dict[str, Any]) -> None:
    is_graded = isinstance(found, GradedFiniteFreeResolution_singular)
    (_fill_graded if is_graded else _fill_plain)(found, read(found._module), options)


def _fill_plain(found: Any, given: System, options: dict[str, Any]) -> None:
    r"""Give a resolution its maps."""
    with ModuleWork("free_resolution", given, options) as work, NoCollection():
        check_field(work.ring)
        found._maps = _matrices(work, syzygies.resolution(work.module, work.settings))


def _fill_graded(found: Any, given: System, options: dict[str, Any]) -> None:
    r"""Give a graded resolution its minimal maps, and the shifts in the user's grading."""
    with ModuleWork("graded_free_resolution", given, options) as work, NoCollection():
        degrees, shifts = found._degrees, list(found._shifts)
        if len(shifts) != work.module.rank:
            raise ValueError(f"there must be {work.module.rank} shifts, one for each column")
        for row in work.module.rows:
            _degree(found, shifts, row, every_term=True)
        graded = work.module.graded() or work.module.graded(_positive(degrees))
        if graded is None:
            raise ValueError("no positive degrees of the variables make the generators homogeneous")
        steps, all_shifts = syzygies.minimal_resolution(graded, work.settings), []
        for step in steps:
            all_shifts.append(shifts := [_degree(found, shifts, row) for row in step.rows])
        maps = _matrices(work, [Module(m.ring, len(m.shifts), m.rows) for m in steps])
    found._res_shifts, found._maps = all_shifts, maps


def _degree(found: Any, shifts: list[Any], row: Parts, every_term: bool = False) -> Any:
    def of_term(i: int, exponents: Any) -> Any:
        return (
            sum((found._degrees[v] * e for v, e in exponents.sparse_iter()), found._zero_deg)
            + shifts[i]
        )

    if not row:
        return None
    degree = of_term(row[0][0], row[0][1].lm().exponents()[0])
    if every_term and any(of_term(i, m) != degree for i, f in row for m in f.exponents()):
        raise ValueError(
            "the generators are not homogeneous for these degrees and shifts; "
            "give others, or use free_resolution()"
        )
    return degree


def _positive(degrees: tuple[Any, ...]) -> tuple[int, ...] | None:
    r"""Return positive degrees that a linear form makes of the given ones, if a simple one does."""
    vectors = [[d] if d in ZZ else list(d) for d in degrees]
    candidates = [tuple(map(sum, vectors)), *zip(*vectors, strict=True)]
    signed = (tuple(int(sign * d) for d in c) for c in candidates for sign in (1, -1))
    return next((c for c in signed if min(c) > 0), None)


def _matrices(work: ModuleWork, maps: list[Module]) -> list[Any]:
    r"""Sage keeps the images of a basis as columns."""
    return [work.matrix(m.rows, m.rank, as_columns=True) for m in maps]
