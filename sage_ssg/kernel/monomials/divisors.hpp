// Finds, among many monomials, those that divide a given one.
#pragma once

#include "monomials/monoid.hpp"

namespace ssg {

// For each variable and each level of its exponent, a bit set tells which entries stay within that
// level. The sets of a query's exponents intersect in a superset of its divisors. Beyond
// `max_buckets`, variables share a bucket and count by their greatest exponent.
class DivisorIndex {
 public:
  explicit DivisorIndex(const Monoid& monoid)
      : monoid_(&monoid),
        buckets_(std::min(monoid.variables(), max_buckets)),
        entries_(monoid.words()) {}

  size_t size() const { return labels_.size(); }
  Monomial operator[](size_t i) const { return entries_[i]; }

  void add(Monomial m, u32 label) {
    entries_.push(m);
    labels_.push_back(label);
    if (size() <= scanned) return;
    while (indexed_ < size()) index(indexed_++, levels);
  }

  // Adds monomial_of(label) for each label. It is quicker than one by one.
  template <class MonomialOf>
  void add_all(const Vec<u32>& labels, MonomialOf&& monomial_of) {
    entries_.reserve(size() + labels.size() + 2), labels_.reserve(size() + labels.size() + 2);
    for (const u32 label : labels) entries_.push(monomial_of(label));
    labels_.insert(labels_.end(), labels.begin(), labels.end());
    for (Poller poller; size() > scanned && indexed_ < size(); poller.step(50)) {
      index(indexed_++, 1);
      if (indexed_ % chunk_size && indexed_ < size()) continue;
      Set* const sets = &sets_[sets_.size() - buckets_ * levels];
      for (size_t s = buckets_; s < buckets_ * levels; ++s)
        for (size_t w = 0; w < 4; ++w) sets[s].bits[w] |= sets[s - buckets_].bits[w];
    }
  }

  // The label of the earliest entry that divides m and is accepted, or none.
  template <class Accept>
  u32 find(Monomial m, Accept&& accept) const {
    return find_from(0, m, accept);
  }

  u32 find(Monomial m) const {
    return find(m, [](u32) { return true; });
  }

  // The same among the entries with a greater label. The labels must ascend.
  template <class Accept>
  u32 find_after(u32 label, Monomial m, Accept&& accept) const {
    const auto first = std::upper_bound(labels_.begin(), labels_.end(), label);
    return find_from(size_t(first - labels_.begin()), m, accept);
  }

 private:
  template <class Accept>
  u32 find_from(size_t first, Monomial m, Accept&& accept) const {
    const auto fits = [&](size_t i) {
      return i >= first && monoid_->divides(entries_[i], m) && accept(labels_[i]);
    };
    if (size() - first <= scanned) {
      for (size_t i = first; i < size(); ++i)
        if (fits(i)) return labels_[i];
      return none;
    }
    u8 level[max_buckets];
    levels_of(level, m);
    // A bucket in which no entry exceeds the query excludes nothing.
    u16 asked[max_buckets + 1];
    size_t count = 0;
    for (size_t b = 0; b < buckets_; ++b) {
      asked[count] = u16(level[b] * buckets_ + b);
      count += level[b] < highest_[b];
    }
    if (count == 0) asked[count++] = u16((levels - 1) * buckets_);
    const u64 degree = monoid_->degree(m);
    for (size_t chunk = first / chunk_size; chunk < least_degrees_.size(); ++chunk) {
      if (least_degrees_[chunk] > degree) continue;
      const Set* sets = &sets_[chunk * buckets_ * levels];
      Set hits = sets[asked[0]];
      for (size_t b = 1; b < count; ++b)
        for (size_t w = 0; w < 4; ++w) hits.bits[w] &= sets[asked[b]].bits[w];
      for (size_t w = 0; w < 4; ++w) {
        for (u64 rest = hits.bits[w]; rest; rest &= rest - 1) {
          const size_t i = chunk * chunk_size + 64 * w + size_t(__builtin_ctzll(rest));
          if (fits(i)) return labels_[i];
        }
      }
    }
    return none;
  }

  static constexpr size_t max_buckets = 64, levels = 16, chunk_size = 256;
  static constexpr size_t scanned = 48;        // so few entries are quicker to try one by one
  static constexpr size_t few_variables = 24;  // of more, most have the exponent zero
  struct Set {
    u64 bits[4];
  };

  static u8 level_of(u64 e) {
    return u8(e < 12 ? e : e < 16 ? 12 : e < 24 ? 13 : e < 48 ? 14 : 15);
  }

  void levels_of(u8* level, Monomial m) const {
    if (monoid_->variables() <= few_variables) {
      for (size_t v = 0; v < buckets_; ++v) level[v] = level_of(monoid_->exponent(m, v));
      return;
    }
    std::fill_n(level, max_buckets, 0);
    monoid_->for_each_power(m, [&](u32 v, u64 e) {
      level[v % max_buckets] = std::max(level[v % max_buckets], level_of(e));
    });
  }

  // Enters the i-th entry at its own level and those above it, `reach` in all at most.
  void index(size_t i, size_t reach) {
    const u64 degree = monoid_->degree(entries_[i]);
    if (i % chunk_size == 0) {
      sets_.resize(sets_.size() + buckets_ * levels);
      least_degrees_.push_back(degree);
    }
    least_degrees_.back() = std::min(least_degrees_.back(), degree);
    Set* sets = &sets_[i / chunk_size * buckets_ * levels];
    u8 level[max_buckets];
    levels_of(level, entries_[i]);
    for (size_t b = 0; b < buckets_; ++b) {
      highest_[b] = std::max(highest_[b], level[b]);
      for (size_t l = level[b]; l < std::min(levels, level[b] + reach); ++l)
        sets[l * buckets_ + b].bits[i % chunk_size / 64] |= u64{1} << i % 64;
    }
  }

  const Monoid* monoid_;
  size_t buckets_, indexed_ = 0;
  WordList entries_;
  Vec<u32> labels_;
  Vec<Set> sets_;           // by chunk, level and bucket: sparse queries read the few lowest levels
  Vec<u64> least_degrees_;  // by chunk
  u8 highest_[max_buckets] = {};
};

}  // namespace ssg
