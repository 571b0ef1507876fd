// A polynomial's terms as plain numbers, for the rings and machines that have no faster way.
#pragma once

#include "output.hpp"

namespace ssg {

struct PlainTerms {
  Vec<u32> positions;
  Vec<u64> exponents;  // of all variables, term by term
  IntegerList numerators, denominators;

  PlainTerms(const Output& output, size_t i, bool primitive) {
    const Polynomial& f = output[i];
    const Monoid& monoid = output.monoid();
    output.take(i, primitive, [&](u32 place, const Mpz& numerator, const Mpz& denominator) {
      const Monomial m = place == none ? f.lead() : f.support->tail[place];
      positions.push_back(monoid.position(m));
      for (size_t v = 0; v < monoid.variables(); ++v) exponents.push_back(monoid.exponent(m, v));
      numerators.push(numerator);
      denominators.push(denominator);
    });
  }
};

}  // namespace ssg
