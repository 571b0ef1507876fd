// Galkin's set R: the labelled polynomials so far, their ratio order, and his one criterion.
#pragma once

#include "matrix/polynomial.hpp"
#include "monomials/divisors.hpp"

namespace ssg {

// How t e_i is ranked: by (t lm f_i, i), by (i, t), by (t, i), or by (degree of t lm f_i, i, t).
enum class ModuleOrder { schreyer, pot, top, degree_pot };

// A signature t e_i is kept as i and a monomial: t lm f_i in the orders that look at that, else t.
// Its key is a sequence of words that compare as the signatures do.
class SignatureKeys {
 public:
  SignatureKeys(const Monoid& monoid, ModuleOrder order)
      : monoid_(monoid),
        order_(order),
        prefix_(order == ModuleOrder::degree_pot ? 2 : order == ModuleOrder::pot) {}

  size_t words() const { return prefix_ + monoid_.words() + 1; }
  bool includes_lead() const {
    return order_ == ModuleOrder::schreyer || order_ == ModuleOrder::degree_pot;
  }

  void make(Word* key, Monomial m, u32 index) const {
    if (prefix_ == 2) key[0] = monoid_.degree(m);
    if (prefix_) key[prefix_ - 1] = index;
    for (size_t w = 0; w < monoid_.words(); ++w) key[prefix_ + w] = m[w] ^ monoid_.flip(w);
    key[words() - 1] = index;
  }
  void monomial(Word* m, const Word* key) const {
    for (size_t w = 0; w < monoid_.words(); ++w) m[w] = key[prefix_ + w] ^ monoid_.flip(w);
  }
  u32 index(const Word* key) const { return u32(key[words() - 1]); }
  bool less(const Word* a, const Word* b) const {
    return std::lexicographical_compare(a, a + words(), b, b + words());
  }

  // In a graded order, the signatures of one level make a round. Levels ascend with signatures.
  using Level = std::pair<u32, u64>;
  Level level(u64 degree, u32 index) const {
    return {order_ == ModuleOrder::pot ? index : 0, degree};
  }

 private:
  const Monoid& monoid_;
  ModuleOrder order_;
  size_t prefix_;
};

// Elements are numbered from zero. The generators come first; they are not in R, and stand for the
// candidates (e_i, f_i). The elements of a known basis follow. They are in R with the signature
// zero, so they are the highest, and each of their multiples may reduce any row.
class LabelledBasis {
 public:
  LabelledBasis(const Monoid& monoid, const SignatureKeys& keys, Polynomials generators);

  const Polynomials& polynomials() const { return polynomials_; }
  size_t size() const { return polynomials_.size(); }
  size_t generators() const { return by_index_.size(); }
  const WordList& leads() const { return leads_; }
  Monomial lead(u32 a) const { return leads_[a]; }
  Monomial signature(u32 a) const { return signatures_[a]; }
  u32 index(u32 a) const { return indices_[a]; }
  // Greater for an element that is lower in the ratio order.
  u32 depth(u32 a) const { return depths_[a]; }
  const Vec<u32>& highest_first() const { return sorted_; }

  // An element fell if its degree is below that of its signature.
  bool fell(u32 a) const { return monoid_.degree(lead(a)) < monoid_.degree(signature(a)); }
  bool any_fell() const { return any_fell_; }

  bool is_known(u32 a) const { return indices_[a] == none; }
  // The first element that is neither a generator nor known.
  u32 first_found() const { return u32(generators() + known_); }

  // Comes before any other addition.
  void add_known(const Polynomials& basis);
  void add(Polynomial f, Monomial signature, u32 index);
  void add_syzygy(Monomial signature, u32 index) { by_index_[index].add(signature, syzygy); }
  // Ranks the elements that were added since the last call.
  void settle();

  // Of the elements whose leading monomial divides m, the highest: its multiple has the least
  // signature. None if there is none.
  u32 reducer(Monomial m) const { return by_ratio_.find(m); }

  enum class Verdict { needed, covered, koszul };
  // Step 4(d) for the multiple of `a` with this signature: it is covered if an element below `a`
  // has a signature that divides its own. Koszul syzygies are such elements, found on demand.
  Verdict judge(u32 a, Monomial signature) const;

 private:
  static constexpr u32 syzygy = none - 1;

  const Monoid& monoid_;
  const SignatureKeys& keys_;
  Polynomials polynomials_;
  // What turns a ring's monomial into one of the ideal. In a true module it is one, so that no
  // leading monomial divides the product, and no syzygy counts as Koszul's.
  WordList unit_;
  WordList leads_, signatures_;
  WordList drops_;  // keys of signature / leading monomial: the inverse of the ratio
  Vec<u32> indices_, depths_;
  Vec<u32> sorted_;  // the highest first
  size_t known_ = 0;
  bool any_fell_ = false;
  DivisorIndex by_ratio_;
  Vec<DivisorIndex> by_index_;  // signatures
};

}  // namespace ssg
