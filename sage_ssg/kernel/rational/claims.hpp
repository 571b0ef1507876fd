// Decides exactly whether the rows of rational matrices reduce to zero.
#pragma once

#include <map>

#include "matrix/trace.hpp"
#include "rational/primes.hpp"

namespace ssg {

// Over the rationals, every row of the matrix reduces to zero.
struct Claim {
  Matrix matrix;
  Vec<u32> sources;  // ids
  // If it is set: moreover this round's rows are independent modulo its reducers.
  const MatrixStep* round = nullptr;
};

// The tails of polynomials, by id.
using ExactRows = std::map<u32, Fractions>;

// What is left of a row is a vector of fractions, and their numerators can be bounded from the
// matrix alone. If it vanishes modulo primes whose product exceeds that bound, it is zero. The
// first batch of `primes` must be one in which the rounds were replayed, or true claims may be
// refused.
bool claims_hold(const Gmp& gmp, const Loops& loops, const Vec<Claim>& claims,
                 const ExactRows& rows, PrimeSource primes);

}  // namespace ssg
