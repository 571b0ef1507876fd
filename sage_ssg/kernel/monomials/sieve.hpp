// Spares Multipliers most of a long list of leading monomials, 64 at a step.
#pragma once

#include "monomials/multipliers.hpp"

namespace ssg {

// For each variable and exponent, a bit set tells which monomials of a list reach it.
class QuotientSieve {
 public:
  template <class Lead>
  QuotientSieve(const Monoid& monoid, size_t count, Lead&& lead)
      : monoid_(monoid), leads_(monoid.words()), words_(count / 64 + 1), sets_(monoid.variables()) {
    Poller poller;
    for (size_t i = 0; i < count; ++i, poller.step(200)) {
      leads_.push(lead(i));
      monoid.for_each_power(lead(i), [&](u32 v, u64 e) {
        const size_t level = std::min(e, levels) - 1;
        if (sets_[v].size() <= level * words_) sets_[v].resize((level + 1) * words_);
        sets_[v][level * words_ + i / 64] |= u64{1} << i % 64;
      });
    }
    for (Vec<u64>& sets : sets_)
      for (size_t w = sets.size(); w-- > words_;) sets[w - words_] |= sets[w];
  }

  // Some of the first `count` monomials that are not ignored, ascending. For each of the others,
  // lcm(it, own) / own is a multiple of that quotient for one that is returned, or of a known
  // multiplier.
  template <class Ignored>
  Vec<u32> sift(Monomial own, size_t count, const Multipliers& known, Ignored&& is_ignored) const {
    Vec<u64> open(count / 64 + 1, ~u64{0}), multiples(open.size());
    open.back() = (u64{1} << count % 64) - 1;
    const auto strike = [&](Monomial quotient, size_t first) {
      std::copy(open.begin() + first, open.end(), multiples.begin() + first);
      bool any = true;
      monoid_.for_each_power(quotient, [&](u32 v, u64 e) {
        const u64 level = e + monoid_.exponent(own, v) - 1;
        if (!(any = any && level < levels && level * words_ < sets_[v].size())) return;
        const u64* const set = &sets_[v][level * words_];
        for (size_t w = first, end = open.size(); w < end; ++w) multiples[w] &= set[w];
      });
      for (size_t w = first, end = any ? open.size() : 0; w < end; ++w) open[w] ^= multiples[w];
    };
    for (size_t i = 0; i < known.size(); ++i) strike(known[i], 0);
    Vec<u32> kept;
    Scratch quotient(monoid_.words());
    for (size_t w = 0; w < open.size(); ++w) {
      while (open[w]) {
        const size_t i = 64 * w + size_t(__builtin_ctzll(open[w]));
        open[w] &= open[w] - 1;
        if (is_ignored(i) || !monoid_.same_position(leads_[i], own)) continue;
        const Monomial other = leads_[kept.emplace_back(i)];
        for (size_t k = 0; k < monoid_.words(); ++k)
          quotient[k] = monoid_.excess(other[k], own[k], k);
        strike(quotient, w);
      }
    }
    return kept;
  }

 private:
  static constexpr u64 levels = 128;  // greater exponents strike nothing

  const Monoid& monoid_;
  WordList leads_;
  size_t words_;
  Vec<Vec<u64>> sets_;  // by variable; for each exponent from one on, `words_` words
};

}  // namespace ssg
