// Polynomials on their way into a monoid: from outside, or from another monoid.
#pragma once

#include <stdexcept>

#include "basis/rounds.hpp"
#include "matrix/attempt.hpp"

namespace ssg {

// The monomials of the input. Its coefficients are one row, term by term. A job is given up if a
// leading one is zero.
struct System {
  Vec<u64> term_ends;   // by polynomial; each has a term
  Vec<u64> power_ends;  // by term
  Vec<u64> powers;      // a variable, then its exponent; or Order::by_position, then a position

  bool operator==(const System&) const = default;
  size_t size() const { return term_ends.size(); }
  size_t terms() const { return power_ends.size(); }
  size_t first_term(size_t i) const { return i ? term_ends[i - 1] : 0; }
  // Whether the i-th polynomial has the monomials of the one before, in their order.
  bool repeats_monomials(size_t i) const;
  // How many terms have the greatest degree of their polynomial.
  size_t top_terms(const std::vector<i64>& degrees) const;
  void pack_bare(const Monoid& monoid, Word* m, size_t term) const;
  void pack(const Monoid& monoid, Word* m, size_t term) const {
    pack_bare(monoid, m, term), monoid.complete(m);
  }
};

// Sorts the terms of the input's polynomials and scales them.
class LoadStep : public Step {
 public:
  Vec<Buffer> replay(const Field& field, const Sources& sources, bool& fits) const override;

  Vec<Vec<u32>> terms;  // of each polynomial, descending
};

Polynomials load(Ring ring, const System& system, const Coefficients& coefficients);

// Polynomials, and the monoid that their monomials are packed for.
struct Basis {
  std::shared_ptr<const Monoid> monoid;
  Polynomials polynomials;
};

// The same coefficients over other monomials. A last variable that `to` lacks is set to one; if it
// has one more, that homogenises. A ring's monomials take the first position of a module. The terms
// keep their places, whatever the new order says.
Polynomials rewrite(const Basis& from, const Monoid& to);

// Calls stage(monoid) with ever wider fields until no exponent overflows.
template <class Stage>
Basis with_wide_enough_monoid(Workspace& workspace, const Order& order, Stage&& stage,
                              unsigned bits = 8) {
  for (; bits <= 64; bits *= 2) {
    auto monoid = std::make_shared<const Monoid>(order, bits);
    Attempt scope(workspace);
    try {
      Basis basis{monoid, stage(monoid)};
      scope.keep();
      return basis;
    } catch (const ExponentOverflow&) {
    }
  }
  throw std::overflow_error("a weighted degree does not fit 63 bits");
}

}  // namespace ssg
