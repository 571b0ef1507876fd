// From fractions over one denominator to fractions in lowest terms.
#pragma once

#include "rational/integer.hpp"

namespace ssg {

// Calls visit(j, numerator, denominator) for each nonzero fraction, in lowest terms.
void for_each_in_lowest_terms(const Gmp& gmp, const Fractions& fractions,
                              const std::function<void(size_t, const Mpz&, const Mpz&)>& visit);

}  // namespace ssg
