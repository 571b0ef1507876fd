r"""Names for Sage's objects. Sage has no annotations, so a type checker takes each for anything."""

from typing import Any, TypeAlias

Ring: TypeAlias = Any
"""A polynomial ring, unless it is said to be a ring of another kind."""

Field: TypeAlias = Any
"""A ring of coefficients or of coordinates. It may be the integers, or those modulo a number."""

Scalar: TypeAlias = Any
"""An element of such a ring."""

Ball: TypeAlias = Any
"""A real or complex number with a bound on its error."""

Polynomial: TypeAlias = Any
Univariate: TypeAlias = Any
SageIdeal: TypeAlias = Any
SageOrder: TypeAlias = Any

Unchecked: TypeAlias = Any
"""Whatever a user has passed."""
