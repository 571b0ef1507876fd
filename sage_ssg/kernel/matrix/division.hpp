// Reduces one row at a time, without a matrix.
//
// A matrix needs a reducer for every monomial that might arise, and has a fixed cost. Division
// looks for a reducer only when a coefficient that is not zero reaches a monomial, but shares no
// work between rows. So it pays for a few rows of short polynomials.
#pragma once

#include "matrix/polynomial.hpp"
#include "monomials/table.hpp"

namespace ssg {

class Division {
 public:
  // The polynomial whose multiple is to reduce a monomial, or null.
  using Choose = std::function<const Polynomial*(Monomial)>;

  // A trace cannot record a division, and packed fields have no lone rows.
  static bool is_possible(const Workspace& workspace) {
    return !workspace.trace && workspace.field.takes_one_lane;
  }

  explicit Division(Ring ring);

  // Adds to the row the tail of the multiple of f with this lead, or else subtracts it.
  void add_tail(const Polynomial& f, Monomial lead, bool subtract = false);
  // Adds f itself.
  void add(const Polynomial& f);

  // Takes the row's normal form out, as a polynomial, unless it is zero.
  std::optional<Polynomial> take_remainder(const Choose& choose);
  // Takes it out as the tail of a polynomial with this lead.
  Polynomial take_tail(Monomial lead, const Choose& choose);

  // What a matrix would have had.
  size_t columns() const { return forgotten_ + monomials_.size(); }
  size_t steps() const { return steps_; }

 private:
  void add_room_for_a_factor();
  void start_a_row();
  void add_multiple(const Polynomial& f, Monomial lead, const u8* factor);
  void enqueue(const u32* columns, size_t n);
  void reduce(const Choose& choose);
  Polynomial polynomial(Monomial lead, size_t first, const u8* factor);
  u8* sum(size_t column) { return sums_.data() + column * field_.sum_bits / 8; }
  auto by_monomial() const {
    return [this](u32 a, u32 b) { return monoid_.less(monomials_[a], monomials_[b]); };
  }

  Ring ring_;
  const Monoid& monoid_;
  const Field& field_;
  MonomialTable monomials_;  // the first is no monomial: its sum holds a factor
  Vec<u8> sums_, queued_;    // by column
  Vec<u64> touched_;         // which the field sets, and nobody reads
  Vec<u32> heap_, places_;
  Scratch multiplier_;
  Buffer factor_, room_;
  Vec<u32> kept_;  // the columns of the normal form, descending
  Vec<u8> elements_;
  size_t steps_ = 0, forgotten_ = 0;
  Poller poller_;
};

}  // namespace ssg
