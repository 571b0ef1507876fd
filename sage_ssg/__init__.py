r"""
Gröbner bases for SageMath by Galkin's signature algorithm.

Importing the package registers the algorithm ``'ssg'`` with Sage.

EXAMPLES::

    sage: import sage_ssg
    sage: R.<x,y,z> = QQ[]
    sage: R.ideal(x*y - z^2, y^2 - z^2).groebner_basis(algorithm='ssg')
    [x*z^2 - y*z^2, x*y - z^2, y^2 - z^2]
"""

# Sage's modules import one another in circles, and load only in the order that Sage itself uses.
try:
    import sage.all__sagemath_singular
except ModuleNotFoundError:  # a SageMath that is not split into distributions
    import sage.all  # noqa: F401

from sage_ssg.api.bases import compute, extend, groebner_basis
from sage_ssg.api.cofactors import change_matrix, lift, signature_basis, syzygies
from sage_ssg.api.comparison.contest import compare
from sage_ssg.api.components import minimal_primes, primary_decomposition, radical
from sage_ssg.api.ideals import eliminate, normal_forms, saturate
from sage_ssg.api.many import groebner_bases, solve_each
from sage_ssg.api.modules import betti
from sage_ssg.api.options import options, set_options
from sage_ssg.api.solving import parametrize, real_points, solve
from sage_ssg.registration import register, unregister

__all__ = [
    "betti",
    "change_matrix",
    "compare",
    "compute",
    "eliminate",
    "extend",
    "groebner_bases",
    "groebner_basis",
    "lift",
    "minimal_primes",
    "normal_forms",
    "options",
    "parametrize",
    "primary_decomposition",
    "radical",
    "real_points",
    "register",
    "saturate",
    "set_options",
    "signature_basis",
    "solve",
    "solve_each",
    "syzygies",
    "unregister",
]

register()
