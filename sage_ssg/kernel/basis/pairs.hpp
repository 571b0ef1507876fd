// Critical pairs under Gebauer and Möller's criteria, for the rounds without signatures.
#pragma once

#include "matrix/polynomial.hpp"
#include "monomials/divisors.hpp"

namespace ssg {

class PairSet {
 public:
  struct Pair {
    u32 older, newer;  // a generator that has not been reduced yet has no older partner
  };
  struct Selection {
    u64 degree;
    Vec<Pair> pairs;
    WordList lcms;
  };

  // Pairs are taken by the degree of their least common multiple in a graded order, and by their
  // sugar otherwise.
  PairSet(const Monoid& monoid, const Polynomials& elements)
      : monoid_(monoid), elements_(elements), leads_(monoid.words()), all_(monoid) {}

  // Each takes note of the next of `elements`.
  void add_generator(Monomial lead, u64 sugar);
  // The first elements may be a minimal Gröbner basis, whose pairs are not queued.
  void add_known(Monomial lead, u64 sugar);
  // Pairs with a sugar below `settled` are known to reduce to zero.
  void add_elements(const WordList& leads, const Vec<u64>& sugars, u64 settled = 0);

  bool empty() const { return by_degree_.empty(); }
  u64 next_degree() const { return by_degree_.begin()->first; }
  // Takes the pairs of the least degree. If the criteria leave over twice `cap` of them, it takes
  // only the `cap` with the least multiples, and those that share a multiple with these.
  Selection take_least_degree(size_t cap = std::numeric_limits<size_t>::max());
  // Adds the pairs of the next degrees up to `bound`, for as long as each has fewer than the last.
  void take_dwindling_degrees(Selection& selection, u64 bound);

  // The elements whose leading monomials are minimal, oldest first.
  const Vec<u32>& minimal() const { return minimal_; }
  bool is_minimal(u32 element) const { return retired_at_[element] == none; }

 private:
  struct Partners;
  struct Found {
    Vec<u32> partners;
    WordList lcms;
  };

  u64 sugar(u32 element, Monomial lead) const;
  Found find_pairs(u32 element, const Partners& partners) const;
  void queue(Pair pair, Monomial lcm, u64 settled);
  bool is_chained(Pair pair, Monomial lcm) const;
  Selection unchained(Selection queued) const;

  const Monoid& monoid_;
  const Polynomials& elements_;
  WordList leads_;
  Vec<u64> sugars_;
  Vec<u32> retired_at_;  // the element that made this one redundant
  Vec<u32> minimal_;
  DivisorIndex all_;  // every element that was ever minimal
  Map<u64, Selection> by_degree_;
};

}  // namespace ssg
