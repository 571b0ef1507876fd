#include "basis/labelled.hpp"

namespace ssg {

LabelledBasis::LabelledBasis(const Monoid& monoid, const SignatureKeys& keys,
                             Polynomials generators)
    : monoid_(monoid),
      keys_(keys),
      polynomials_(std::move(generators)),
      unit_(monoid.words()),
      leads_(monoid.words()),
      signatures_(monoid.words()),
      drops_(keys.words()),
      depths_(size()),
      by_ratio_(monoid),
      by_index_(size(), DivisorIndex(monoid)) {
  const std::vector<Position>& positions = monoid.order().positions;
  unit_.emplace();
  if (monoid.order().has_cofactors && (positions.size() == 1 || positions[1].block != 1))
    monoid.put_position(unit_[0], 0);
  drops_.resize(size());
  for (u32 i = 0; i < size(); ++i) {
    leads_.push(polynomials_[i].lead());
    Word* const signature = signatures_.emplace();
    if (keys.includes_lead()) monoid.copy(signature, lead(i));
    indices_.push_back(i);
  }
}

void LabelledBasis::add_known(const Polynomials& basis) {
  known_ = basis.size();
  for (const Polynomial& f : basis) {
    drops_.emplace();
    leads_.push(f.lead());
    signatures_.emplace();
    indices_.push_back(none);
    polynomials_.push_back(f);
  }
  settle();
}

void LabelledBasis::add(Polynomial f, Monomial signature, u32 index) {
  Scratch drop(monoid_.words());
  // The guard bits keep the fields of the quotient positive.
  for (size_t w = 0; w < monoid_.words(); ++w)
    drop[w] = (signature[w] | monoid_.guards()) - f.lead()[w];
  keys_.make(drops_.emplace(), drop, index);
  by_index_[index].add(signature, u32(size()));
  leads_.push(f.lead());
  signatures_.push(signature);
  indices_.push_back(index);
  polynomials_.push_back(std::move(f));
  any_fell_ |= fell(u32(size() - 1));
}

void LabelledBasis::settle() {
  if (depths_.size() == size()) return;
  const auto higher = [&](u32 a, u32 b) { return keys_.less(drops_[a], drops_[b]); };
  const size_t old = sorted_.size();
  for (size_t a = depths_.size(); a < size(); ++a) sorted_.push_back(u32(a));
  std::stable_sort(sorted_.begin() + old, sorted_.end(), higher);
  std::inplace_merge(sorted_.begin(), sorted_.begin() + old, sorted_.end(), higher);
  depths_.resize(size());
  for (size_t i = 0; i < sorted_.size(); ++i) {
    const u32 a = sorted_[i];
    depths_[a] = i == 0 ? 0 : depths_[sorted_[i - 1]] + higher(sorted_[i - 1], a);
  }
  by_ratio_ = DivisorIndex(monoid_);
  by_ratio_.add_all(sorted_, [&](u32 a) { return lead(a); });
}

LabelledBasis::Verdict LabelledBasis::judge(u32 a, Monomial signature) const {
  const DivisorIndex& dividing = by_index_[index(a)];
  if (dividing.find(signature, [&](u32 r) { return r == syzygy || depth(r) > depth(a); }) != none)
    return Verdict::covered;
  // lm(b) sig(r) is the signature of the syzygy b r - r b if b is above r.
  Scratch quotient(monoid_.words());
  if (known_) {
    // So is lm(b) e_i if b is known.
    monoid_.divide(quotient, signature, signatures_[index(a)]);
    const u32 b = reducer(quotient);
    if (b != none && is_known(b)) return Verdict::koszul;
  }
  const auto is_koszul = [&](u32 r) {
    monoid_.divide(quotient, signature, signatures_[r]);
    monoid_.multiply(quotient, quotient, unit_[0]);
    const u32 b = reducer(quotient);
    return b != none && depth(b) < depth(r);
  };
  return dividing.find(signature, is_koszul) != none ? Verdict::koszul : Verdict::needed;
}

}  // namespace ssg
