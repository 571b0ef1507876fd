// Normal forms of high powers by repeated squaring.
//
// A matrix that reduces x^1000 has a column for nearly every monomial below it. A shortcut is the
// polynomial x^1000 - (its normal form), with which that takes one step.
#pragma once

#include <optional>

#include "matrix/polynomial.hpp"
#include "monomials/divisors.hpp"
#include "monomials/table.hpp"

namespace ssg {

// The monomials of sparse generators that lie far above the leading monomials which divide them.
class FarMonomials {
 public:
  FarMonomials(Ring ring, const DivisorIndex& leads) : ring_(ring), leads_(leads) {}

  // `degree` is that of its greatest term.
  void look_at(const Polynomial& generator, u64 degree);
  bool any() const { return found_.has_value(); }

  // Calls action() and returns true, unless that proves to be more work than the shortcuts.
  bool try_without_shortcuts(const std::function<void()>& action) const;

  // Appends the shortcuts to the polynomials that the leads are labelled by.
  void add_shortcuts(Polynomials& sources);
  // Where the shortcut of a monomial was put, or none.
  u32 shortcut_of(Monomial m) const {
    const u32 i = first_shortcut_ == none ? none : found_->find(m);
    return i == none ? none : first_shortcut_ + i;
  }

 private:
  void append_shortcut(Polynomials& sources, Monomial m) const;
  void raise_last(Polynomials& sources, Monomial lead) const;

  Ring ring_;
  const DivisorIndex& leads_;
  std::optional<MonomialTable> found_;
  u64 halvings_ = 0;  // until each is one
  u32 first_shortcut_ = none;
};

}  // namespace ssg
