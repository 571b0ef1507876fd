r"""Other problems with the same result, whose lifting may be far cheaper. See docs/rationals.md."""

from sage_ssg.binding._kernel import Lifting, Problem
from sage_ssg.binding.job import FindBasis, Mode, Restriction

# The work to hand one lifted term to another run.
_TERM_WORK = 200


def with_lifted_rows(problem: Problem, lifting: Lifting, allowance: float) -> Problem | None:
    r"""
    Add the elements that are lifted so far, which may give the rest without the falls.

    A proof could not use them, since it has to show that they lie in the ideal.
    """
    job = problem.job
    if job.mode == Mode.PROVABLE or problem.parameters or problem.known_order:
        return None
    if not (isinstance(job.task, FindBasis) and problem.order.graded and lifting.has_falls):
        return None
    if _TERM_WORK * (lifted := lifting.result(in_part=True)).terms() > allowance:
        return None
    other = problem.changed(job._replace(mode=Mode.PLAIN))
    other.add_result(lifted)
    return other


def without_falls(problem: Problem, was_direct: bool) -> Problem | None:
    r"""
    Numbers may double from round to round: in a direct run, and after a degree has fallen.

    They do not by way of degrevlex, or among homogenised generators.
    """
    job, restriction = (
        problem.job,
        Restriction.GRADED_ONLY if was_direct else Restriction.HOMOGENISED,
    )
    if not isinstance(job.task, FindBasis) or restriction == job.task.restriction:
        return None
    return problem.changed(job._replace(task=job.task._replace(restriction=restriction)))
