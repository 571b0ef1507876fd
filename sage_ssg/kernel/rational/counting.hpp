// The multiplicity of a monomial ideal, however large it is.
#pragma once

#include "monomials/monoid.hpp"
#include "rational/integer.hpp"

namespace ssg {

// The sum of the degrees of the components of the highest dimension. If the monomials outside are
// finitely many, that is their number. The generators are minimal and bare.
Integer multiplicity(const Gmp& gmp, const Monoid& monoid, const WordList& generators);

}  // namespace ssg
