// Rational reconstruction in subquadratic time.
#pragma once

#include <optional>

#include "rational/integer.hpp"

namespace ssg {

// The least denominator d for which d * residue is small modulo the modulus: so small that the two
// leave `margin` bits of the modulus unused, where `margin` is at least 24. Numerator and
// denominator may differ in size (Monagan's rule).
std::optional<Integer> small_denominator(const Gmp& gmp, const Mpz& residue, const Mpz& modulus,
                                         size_t margin);

}  // namespace ssg
