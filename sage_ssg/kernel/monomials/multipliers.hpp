// The least monomials by which one leading monomial must be multiplied to meet the others.
#pragma once

#include "monomials/monoid.hpp"

namespace ssg {

// The minimal generators of a growing monomial ideal, as bare monomials, each with a label.
class Multipliers {
 public:
  explicit Multipliers(const Monoid& monoid) : items_(monoid.words()) {
    items_.emplace();  // the fields of the generators that are single variables
  }

  size_t size() const { return labels_.size(); }
  Monomial operator[](size_t i) const { return items_[i + 1]; }
  u32& label(size_t i) { return labels_[i]; }
  // A monomial that meets these fields is a multiple of a generator.
  Monomial variables() const { return items_[0]; }

  // Adds t unless a generator divides it. Returns the position of an equal generator, or none.
  template <class Count>
  u32 insert(const Monoid& monoid, Count words, Monomial t, u32 label) {
    const Word guards = monoid.guards();
    const auto divides = [&](Monomial a, Monomial b) {
      Word borrows = 0;
      for (size_t w = 0; w < words; ++w) borrows |= b[w] - a[w];
      return !(borrows & guards);
    };
    const Word* const first = items_[1];
    for (size_t i = size(); i--;)
      if (divides(first + i * words, t)) return divides(t, first + i * words) ? u32(i) : none;
    size_t kept = 0;
    for (size_t i = 0; i < size(); ++i) {
      if (divides(t, (*this)[i])) continue;
      if (kept != i) std::copy_n((*this)[i], size_t{words}, items_[kept + 1]);
      labels_[kept++] = labels_[i];
    }
    labels_.resize(kept);
    items_.resize(kept + 1);
    labels_.push_back(label);
    items_.push(t);
    note_if_variable(monoid, t);
    return none;
  }

 private:
  void note_if_variable(const Monoid& monoid, Monomial t) {
    size_t word = 0, nonzero = 0;
    for (size_t w = 0; w < monoid.words(); ++w)
      if (t[w]) word = w, ++nonzero;
    const Word ones = monoid.guards() >> (monoid.bits() - 1), bit = t[word];
    if (nonzero == 1 && (bit & ones) && !(bit & (bit - 1)))
      items_[0][word] |= bit * (~Word{0} >> (64 - monoid.bits()));
  }

  WordList items_;
  Vec<u32> labels_;
};

}  // namespace ssg
