// Counts the monomials outside a monomial ideal, however many they are.
#pragma once

#include "monomials/monoid.hpp"
#include "rational/integer.hpp"

namespace ssg {

// The generators are minimal and bare. Only the variables that they hold are counted with, and each
// of those has a power among them.
Integer count_standard_monomials(const Gmp& gmp, const Monoid& monoid, const WordList& generators);

}  // namespace ssg
