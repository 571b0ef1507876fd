// Spares Multipliers most of a long list of leading monomials, 64 at a step.
#pragma once

#include "monomials/multipliers.hpp"

namespace ssg {

// For each variable and exponent, a bit set tells which monomials of a list reach it.
class QuotientSieve {
 public:
  // The list is that of the chosen leads.
  QuotientSieve(const Monoid& monoid, const WordList& leads, const Vec<u32>& chosen);

  // Some of the first `count` monomials that are not ignored. For each of the others,
  // lcm(it, own) / own is a multiple of that quotient for one that is returned, or of a known
  // multiplier.
  Vec<u32> sift(Monomial own, size_t count, const Multipliers& known,
                const std::function<bool(size_t)>& is_ignored) const;

 private:
  class Sifting;
  static constexpr u64 levels = 128;  // greater exponents strike nothing

  // Null if no monomial is known to reach the exponent.
  const u64* reaching(size_t variable, u64 exponent) const {
    const Vec<u64>& sets = sets_[variable];
    const bool any = exponent <= levels && exponent * words_ <= sets.size();
    return any ? &sets[(exponent - 1) * words_] : nullptr;
  }

  const Monoid& monoid_;
  WordList leads_;
  size_t words_;
  Vec<Vec<u64>> sets_;  // by variable; for each exponent from one on, `words_` words
};

}  // namespace ssg
