// Bounds what is left of the rows of a matrix, before anything is computed.
#pragma once

#include "rational/parameters.hpp"

namespace ssg {

// Over the exact field, every row of the matrix reduces to zero.
struct Claim {
  Matrix matrix;
  Vec<u32> sources;  // ids, and none for those that the matrix does not use
};

// Every prime of a modulus exceeds 2^30.
inline constexpr double bits_of_a_batch = 30 * primes_per_element;

struct Size {
  double bits = 0;      // of any coefficient, or of any conjugate in a number field
  Vec<double> degrees;  // in each free parameter
};

// Bounds the logarithms of the absolute values of these numbers.
double magnitude_of(const Fractions& fractions);

// Each entry that the reducers leave of a row, times some product of the denominators of the
// sources, is integral and has at most this size.
Size bound_remainders(const Gmp& gmp, const Domain& domain, const Claim& claim,
                      const ExactRows& rows);

}  // namespace ssg
