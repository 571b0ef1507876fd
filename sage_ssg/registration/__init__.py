r"""Making Sage's ideals answer to ``algorithm='ssg'``. No other part changes Sage's classes."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from types import ModuleType

from sage.homology.free_resolution import FiniteFreeResolution_singular
from sage.homology.graded_resolution import GradedFiniteFreeResolution_singular
from sage.modules.quotient_module import QuotientModule_free_ambient
from sage.rings.polynomial.ideal import Ideal_1poly_field
from sage.rings.polynomial.multi_polynomial_ideal import MPolynomialIdeal
from sage.rings.polynomial.multi_polynomial_libsingular import MPolynomial_libsingular
from sage.schemes.affine.affine_homset import SchemeHomset_points_affine
from sage.schemes.projective.projective_homset import SchemeHomset_points_projective_field

from sage_ssg.registration import ideal_methods, methods, others, resolutions, schemes, submodules
from sage_ssg.registration.patching import (
    let_subs_take_any_dictionary,
    patch_cached_method,
    patch_method,
    replace_method,
    when_imported,
)
from sage_ssg.registration.variety import variety

_undo: list[Callable[[], None]] = []

# By module and class: the functions that answer its methods of the same names under the default.
_OTHERS: dict[str, list[Callable[..., object]]] = {
    "rings.polynomial.multi_polynomial_sequence.PolynomialSequence_generic": [others.reduced],
    "rings.polynomial.multi_polynomial_libsingular.MPolynomial_libsingular": [others.in_subalgebra],
    "schemes.projective.projective_subscheme.AlgebraicScheme_subscheme_projective": [others.dual],
    "schemes.affine.affine_subscheme.AlgebraicScheme_subscheme_affine": [
        others.multiplicity,
        others.intersection_multiplicity,
    ],
    "schemes.curves.projective_curve.ProjectiveCurve_field": [others.is_complete_intersection],
    "geometry.hyperplane_arrangement.arrangement.HyperplaneArrangementElement": [others.is_free],
    "sandpiles.sandpile.Sandpile": [others._set_ideal],
    "modules.submodule.Submodule_free_ambient": [submodules.__contains__, *submodules.COMPARISONS],
    "modules.free_module.FreeModule_ambient_domain": submodules.COMPARISONS,
    "modules.quotient_module.QuotientModule_free_ambient": submodules.COMPARISONS,
}


def register() -> None:
    r"""
    Make ``I.groebner_basis`` accept ``'ssg'`` and the names that start with ``'ssg:'``.

    The methods ``variety``, ``elimination_ideal``, ``normal_basis`` and ``transformed_basis`` then
    accept ``'ssg'`` too.

    Importing the package does this, also for ideals that exist already. A second call does nothing.

    OUTPUT: none

    EXAMPLES::

        sage: import sage_ssg
        sage: sage_ssg.register()
        sage: R.<x,y> = QQ[]
        sage: R.ideal(x + y, x - y).groebner_basis('ssg')
        [x, y]
    """
    if _undo:
        return
    _undo.append(patch_cached_method(MPolynomialIdeal, "groebner_basis", methods.multivariate))
    _undo.append(patch_method(Ideal_1poly_field, "groebner_basis", methods.univariate))
    for answer in ideal_methods.ANSWERS:
        _patch_other_method(MPolynomialIdeal, answer)
    _undo.append(replace_method(MPolynomialIdeal, "reduce", methods.reduce_method))
    _undo.append(replace_method(MPolynomial_libsingular, "lift", methods.lift_method))
    for cls in (FiniteFreeResolution_singular, GradedFiniteFreeResolution_singular):
        _undo.append(patch_method(cls, "__init__", resolutions.initialise))
    for cls in (SchemeHomset_points_affine, SchemeHomset_points_projective_field):
        _undo.append(patch_method(cls, "points", schemes.points))
    by_default = partial(methods.by_default, others.basis_is_groebner)
    _undo.append(patch_cached_method(MPolynomialIdeal, "basis_is_groebner", by_default))
    for path, answers in _OTHERS.items():
        module, _, name = f"sage.{path}".rpartition(".")
        _undo.append(when_imported(module, partial(_patch_by_default, name, answers)))
    _undo.append(
        patch_method(QuotientModule_free_ambient, "_element_constructor_", submodules.element)
    )
    _undo.append(let_subs_take_any_dictionary())
    with suppress(ImportError):  # PolyBoRi is an optional part of Sage
        from sage.rings.polynomial.pbori.pbori import BooleanPolynomialIdeal

        _undo.append(patch_method(BooleanPolynomialIdeal, "groebner_basis", methods.boolean))
        _patch_other_method(BooleanPolynomialIdeal, variety)


def unregister() -> None:
    r"""
    Undo :func:`register`. Cached bases stay, and the package's functions keep working.

    OUTPUT: none

    EXAMPLES::

        sage: import sage_ssg
        sage: R.<x,y> = QQ[]
        sage: sage_ssg.unregister()
        sage: R.ideal(x + y, x - y).groebner_basis('ssg')
        Traceback (most recent call last):
        ...
        NameError: Algorithm 'ssg' unknown.
        sage: sage_ssg.register()
    """
    while _undo:
        _undo.pop()()


def _patch_other_method(cls: type, answer: Callable[..., object]) -> None:
    _undo.append(patch_method(cls, answer.__name__, partial(methods.other_method, answer)))


def _patch_by_default(name: str, answers: list[Callable[..., object]], module: ModuleType) -> None:
    for answer in answers:
        handler = partial(methods.by_default, answer)
        _undo.append(patch_method(getattr(module, name), answer.__name__, handler))
