#include "monomials/sieve.hpp"

#include <bit>

namespace ssg {

QuotientSieve::QuotientSieve(const Monoid& monoid, const WordList& leads, const Vec<u32>& chosen)
    : monoid_(monoid),
      leads_(monoid.words()),
      words_(chosen.size() / 64 + 1),
      sets_(monoid.variables()) {
  leads_.reserve(chosen.size());
  Poller poller;
  for (size_t i = 0; i < chosen.size(); ++i, poller.step(200)) {
    leads_.push(leads[chosen[i]]);
    monoid.for_each_power(leads_[i], [&](u32 v, u64 e) {
      const size_t level = std::min(e, levels) - 1;
      if (sets_[v].size() <= level * words_) sets_[v].resize((level + 1) * words_);
      sets_[v][level * words_ + i / 64] |= u64{1} << i % 64;
    });
  }
  for (Vec<u64>& sets : sets_)
    for (size_t w = sets.size(); w-- > words_;) sets[w - words_] |= sets[w];
}

// A monomial is open until it is kept, or its quotient is seen to be a multiple of a kept one's.
class QuotientSieve::Sifting {
 public:
  Sifting(const QuotientSieve& sieve, Monomial own, size_t count,
          const std::function<bool(size_t)>& is_ignored)
      : sieve_(sieve),
        monoid_(sieve.monoid_),
        own_(own),
        is_ignored_(is_ignored),
        words_(count / 64 + 1),
        room_(3 * words_) {
    std::fill_n(open_, words_, ~u64{0});
    open_[words_ - 1] = (u64{1} << count % 64) - 1;
  }

  // Closes the multiples of a quotient, from a word on.
  void strike(Monomial quotient, size_t first = 0) {
    const u64 *last = nullptr, *earlier = nullptr;
    bool any = true;
    monoid_.for_each_power(quotient, [&](u32 v, u64 e) {
      const u64* const set = sieve_.reaching(v, e + monoid_.exponent(own_, v));
      if (!(any = any && set)) return;
      if (earlier) {
        for (size_t w = first, end = words_; w < end; ++w) some_[w] = earlier[w] & last[w];
        earlier = some_;
      } else {
        earlier = last;
      }
      last = set;
    });
    if (any) close(last ? last : open_, earlier, first);
  }

  bool has_many_open() const {
    size_t left = many;
    for (size_t w = 0; w < words_; ++w)
      for (u64 rest = open_[w]; rest; rest &= rest - 1)
        if (!--left) return true;
    return false;
  }

  // Most minimal quotients are variables, and each closes many. So these are found first, by
  // counting the degrees of all quotients up to two.
  void keep_variables() {
    std::fill_n(some_, 2 * words_, 0);
    Vec<const u64*> sets;
    sets.reserve(monoid_.variables());
    for (size_t v = 0; v < monoid_.variables(); ++v) {
      const u64 e = monoid_.exponent(own_, v);
      const u64* const once = sieve_.reaching(v, std::min(e + 1, levels));
      if (!once) continue;
      sets.push_back(once);
      u64* __restrict const some = some_, * __restrict const several = several_;
      for (size_t w = 0, end = words_; w < end; ++w)
        several[w] |= some[w] & once[w], some[w] |= once[w];
      if (const u64* const twice = sieve_.reaching(v, std::min(e + 2, levels)))
        for (size_t w = 0, end = words_; w < end; ++w) several[w] |= twice[w];
    }
    for (size_t w = 0; w < words_; ++w) some_[w] &= open_[w] & ~several_[w];
    for (const u64* const set : sets)
      if (keep_first(some_, set)) close(set, nullptr, 0);
  }

  Vec<u32> keep_the_rest() && {
    Scratch room(monoid_.words());
    Word* const quotient = room;
    for (size_t w = 0; w < words_; ++w) {
      while (open_[w]) {
        const size_t i = 64 * w + size_t(std::countr_zero(open_[w]));
        open_[w] &= open_[w] - 1;
        if (!keep(i)) continue;
        for (size_t k = 0; k < monoid_.words(); ++k)
          quotient[k] = monoid_.excess(sieve_.leads_[i][k], own_[k], k);
        strike(quotient, w);
      }
    }
    return std::move(kept_);
  }

 private:
  static constexpr size_t many = 16;

  bool keep(size_t i) {
    if (is_ignored_(i) || !monoid_.same_position(sieve_.leads_[i], own_)) return false;
    if (kept_.empty()) kept_.reserve(64);
    kept_.push_back(u32(i));
    return true;
  }

  bool keep_first(const u64* a, const u64* b) {
    for (size_t w = 0; w < words_; ++w)
      for (u64 rest = a[w] & b[w]; rest; rest &= rest - 1)
        if (keep(64 * w + size_t(std::countr_zero(rest)))) return true;
    return false;
  }

  // What lies in both sets. The second may be null.
  void close(const u64* a, const u64* b, size_t first) {
    u64* const open = open_;
    if (b) {
      for (size_t w = first, end = words_; w < end; ++w) open[w] &= ~(a[w] & b[w]);
    } else {
      for (size_t w = first, end = words_; w < end; ++w) open[w] &= ~a[w];
    }
  }

  const QuotientSieve& sieve_;
  const Monoid& monoid_;
  const Monomial own_;
  const std::function<bool(size_t)>& is_ignored_;
  const size_t words_;
  Vec<u64> room_;
  u64 *const open_ = room_.data(), *const some_ = open_ + words_, *const several_ = some_ + words_;
  Vec<u32> kept_;
};

Vec<u32> QuotientSieve::sift(Monomial own, size_t count, const Multipliers& known,
                             const std::function<bool(size_t)>& is_ignored) const {
  Sifting sifting(*this, own, count, is_ignored);
  for (size_t i = 0; i < known.size(); ++i) sifting.strike(known[i]);
  if (sifting.has_many_open()) sifting.keep_variables();
  return std::move(sifting).keep_the_rest();
}

}  // namespace ssg
