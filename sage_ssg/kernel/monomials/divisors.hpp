// Finds, among many monomials, those that divide a given one.
#pragma once

#include <bit>

#include "monomials/monoid.hpp"

namespace ssg {

// Bit sets tell which entries cannot divide a query. Variables come in groups of four, and for each
// subset of a group, one set holds the entries that have a variable of the group outside it. For
// each variable and each level of its exponent, another holds those that exceed the level. Beyond
// `max_buckets`, variables share a bucket and count by their greatest exponent.
class DivisorIndex {
 public:
  explicit DivisorIndex(const Monoid& monoid)
      : monoid_(&monoid),
        buckets_(std::min((monoid.words() * 64 / monoid.bits() + 7) / 8 * 8, max_buckets)),
        stride_(1 + (buckets_ + group - 1) / group * subsets),
        first_level_(stride_),
        entries_(monoid.words()) {}

  size_t size() const { return labels_.size(); }
  Monomial operator[](size_t i) const { return entries_[i]; }

  void add(Monomial m, u32 label) {
    entries_.push(m);
    labels_.push_back(label);
    if (size() > scanned) index_new_entries();
  }

  // Adds monomial_of(label) for each label.
  template <class MonomialOf>
  void add_all(const Vec<u32>& labels, MonomialOf&& monomial_of) {
    entries_.reserve(size() + labels.size() + 2), labels_.reserve(size() + labels.size() + 2);
    for (const u32 label : labels) entries_.push(monomial_of(label));
    labels_.insert(labels_.end(), labels.begin(), labels.end());
    if (size() > scanned) index_new_entries();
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
  static constexpr size_t max_buckets = 64, group = 4, subsets = 1 << group, chunk_size = 256;
  static constexpr size_t scanned = 48;  // so few entries are quicker to try one by one

  struct Set {
    u64 bits[chunk_size / 64];
  };
  // A byte for each bucket.
  struct Levels {
    Word words[max_buckets / 8];
    u64 present;  // the buckets whose level is not zero
    size_t of(size_t bucket) const;
  };
  // The sets that exclude entries for one query, by their place in a chunk.
  struct Query {
    u16 sets[max_buckets / group + max_buckets + 1];
    size_t by_groups, count;  // those of the groups come first
    u64 degree;
  };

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
    Query query;
    prepare(query, m);
    Set hits;
    for (size_t chunk = first / chunk_size; (chunk = next_hits(query, chunk, hits)) != none;
         ++chunk) {
      for (size_t w = 0; w < chunk_size / 64; ++w) {
        for (u64 rest = hits.bits[w]; rest; rest &= rest - 1) {
          const size_t i = chunk * chunk_size + 64 * w + size_t(std::countr_zero(rest));
          if (fits(i)) return labels_[i];
        }
      }
    }
    return none;
  }

  Levels levels_of(Monomial m) const;
  void prepare(Query& query, Monomial m) const;
  // The first chunk from this one on in which the query does not exclude all entries, or none.
  size_t next_hits(const Query& query, size_t chunk, Set& hits) const;
  size_t exceeding(size_t bucket, size_t level) const {
    return first_level_ + (level - 1) * buckets_ + bucket;
  }
  void make_room_for(size_t level);
  void pass_down(size_t chunk, size_t word);
  void index_new_entries();

  const Monoid* monoid_;
  size_t buckets_, stride_, first_level_, indexed_ = 0;
  WordList entries_;
  Vec<u32> labels_;
  // `stride_` for each chunk: the places that have no entry yet, the groups' sets, the levels'
  // sets.
  Vec<Set> sets_;
  Vec<u64> least_degrees_;      // by chunk
  u64 present_ = 0, deep_ = 0;  // the buckets in which an entry has a level above zero, above one
  u8 highest_[max_buckets] = {};
};

}  // namespace ssg
