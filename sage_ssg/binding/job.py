r"""What the kernel is asked to do. ``kernel/tasks/job.hpp`` explains each value."""

from enum import IntEnum
from typing import NamedTuple

Restriction = IntEnum("Restriction", "ANY_ROUTE GRADED_ONLY HOMOGENISED GIVEN_ONLY", start=0)
Mode = IntEnum("Mode", "SIGNATURES PLAIN PROVABLE", start=0)


class FindBasis(NamedTuple):
    restriction: Restriction = Restriction.ANY_ROUTE
    any_order: bool = False
    eliminates: bool = False
    degree_bound: int | None = None
    may_be_larger: bool = False
    claimed: bool = False  # the known polynomials may be no basis
    is_boolean: bool = False


class FindSignatures(NamedTuple):
    module_order: str


class FindSyzygies(NamedTuple):
    koszuls: int
    degree_bound: int | None


class KoszulHomology(NamedTuple):
    variables: list[int]
    top_degree: int


class FindCofactors(NamedTuple):
    targets: int


class NormalForms(NamedTuple):
    targets: int


class MinimalPolynomial(NamedTuple):
    variable: int
    rational: bool = False


Task = (
    FindBasis
    | FindSignatures
    | FindSyzygies
    | KoszulHomology
    | FindCofactors
    | NormalForms
    | MinimalPolynomial
)


class Job(NamedTuple):
    task: Task = FindBasis()
    mode: Mode = Mode.SIGNATURES
    seed: int | None = None
