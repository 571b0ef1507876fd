// Decides exactly whether the rows of matrices over an infinite field reduce to zero.
//
// What is left of a row is a vector of fractions. Their numerators are integers, algebraic integers
// or polynomials in the parameters, and heights.hpp bounds their sizes and degrees from the shape
// of the matrix alone. A numerator that vanishes at more points than its degrees allow, modulo
// primes whose product exceeds its size, is zero. Any primes and points will do at which no
// denominator vanishes, so nothing rests on luck.
#pragma once

#include <set>

#include "rational/heights.hpp"

namespace ssg {

class ZeroTest {
 public:
  enum class Verdict { holds, fails, unusable };

  // The rows must outlive the test. It makes big integers.
  ZeroTest(const Gmp& gmp, const Loops& loops, const Domain& domain, Vec<Claim> claims,
           const ExactRows& rows);

  // Proves those claims by their quotients for which that is cheaper, and returns the numbers of
  // the batches that are left. It makes big integers.
  std::set<size_t> shortened();

  // The claims are true if check() holds for each number below this, at moduli that share no prime.
  size_t batches() const { return needs_.empty() ? 0 : std::ranges::max(needs_); }
  // About how many nanoseconds all of them take. It is infinite if the field is too small.
  double work() const;

  // The modulus is a batch of primes, or has none over a finite field. Threads may call it
  // together.
  Verdict check(size_t number, const Modulus& modulus) const;

 private:
  class Check;

  const Gmp& gmp_;
  const Loops& loops_;
  Domain domain_;
  Vec<Claim> claims_;
  const ExactRows& rows_;
  Vec<size_t> needs_;    // by claim: how many batches, which are the first ones
  Vec<double> degrees_;  // by free parameter, for all claims
  size_t tried_ = 0;     // claims that were tried by their quotients
};

}  // namespace ssg
