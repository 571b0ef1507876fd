// Hilbert series of monomial ideals.
#pragma once

#include <map>

#include "monomials/monoid.hpp"

namespace ssg {

// The series times the product of 1 - t^(degree of x) over the variables, as degree -> coefficient.
// Coefficients wrap around at 2^64. Comparisons only need the first one that differs, and that one
// counts monomials of a basis or pairs of them, which are far fewer.
using Numerator = std::map<u64, u64>;

// Bigatti's step: an ideal plus a power of its commonest variable, and its quotient by that power.
struct Split {
  WordList sum, quotient;
  u64 degree;  // of the power
};

// The generators are minimal and bare, and two of them share a variable.
Split split_at_a_pivot(const Monoid& monoid, const WordList& generators);

// Adds factor * t^shift * from.
void add_shifted(Numerator& to, const Numerator& from, u64 shift, u64 factor);

// Multiplies by 1 - t^degree.
void times_one_minus(Numerator& numerator, u64 degree);

// The numerator of the quotient by a growing monomial ideal. For a module it is off by a constant
// polynomial, which the shifts decide.
class HilbertSeries {
 public:
  explicit HilbertSeries(const Monoid& monoid) : monoid_(monoid), generators_(monoid.words()) {}

  // Returns the work that it took.
  u64 add(Monomial m);
  // How many monomials of this degree the ideal lacks of one that agrees with it below the degree.
  u64 missing(const Numerator& goal, u64 degree) const;
  const Numerator& numerator() const { return numerator_; }

 private:
  const Monoid& monoid_;
  WordList generators_;
  Numerator numerator_{{0, 1}};
};

}  // namespace ssg
