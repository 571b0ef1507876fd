// What signature rounds and plain rounds have in common.
#pragma once

#include <span>

#include "matrix/reduction.hpp"

namespace ssg {

// Tells the observer about one round.
class RoundLog {
 public:
  explicit RoundLog(u64 degree) : degree_(degree) {}

  void finish(const BuiltMatrix& built, const Outcome& outcome) const {
    const Matrix& matrix = built.matrix;
    finish(matrix.rows.size() + built.reducers, built.monomials.size(), outcome);
  }
  void finish(size_t rows, size_t columns, const Outcome& outcome) const {
    observer().round({degree_, rows, columns, outcome.polynomials.size(), outcome.zeros.size(),
                      std::chrono::duration<double>(now() - start_).count()});
  }

 private:
  Clock::time_point now() const { return is_timed_ ? Clock::now() : Clock::time_point{}; }

  u64 degree_;
  bool is_timed_ = observer().times_rounds();
  Clock::time_point start_ = now();
};

// Whether the pair of the two reduces to zero by these two alone. Callers have the leads at hand.
inline bool is_trivial_pair(const Monoid& monoid, const Polynomial& f, Monomial lead_of_f,
                            const Polynomial& g, Monomial lead_of_g) {
  return (!f.length() && !g.length()) || monoid.coprime(lead_of_f, lead_of_g);
}

// The pair of two monomials gives zero, and is looked at only to exclude other pairs. That does not
// pay if there are few others.
inline bool monomials_stay_apart(size_t monomials, size_t elements) {
  return 4 * monomials > 3 * elements + 256;
}

// Whether building a QuotientSieve pays, if so many elements look for pairs among so many others.
inline bool sieve_pays(size_t seekers, size_t partners) { return seekers >= 4 && partners >= 48; }

// Whether this is a variable plus lower terms, so that reducing by it substitutes for the variable.
inline bool is_linear(const Monoid& monoid, const Polynomial& f) {
  u64 exponents = 0;
  monoid.for_each_power(f.lead(), [&](u32, u64 e) { exponents += std::min<u64>(e, 2); });
  return exponents == 1 && !monoid.order().is_module();
}

// For polynomials whose terms descend in a graded order.
inline bool are_homogeneous(const Monoid& monoid, const Polynomials& polynomials) {
  return std::all_of(polynomials.begin(), polynomials.end(), [&](const Polynomial& f) {
    return !f.length() || monoid.degree(f.monomial(f.length() - 1)) == monoid.degree(f.lead());
  });
}

// Polynomials with no more terms than this in their tails, on average, may be divided by.
inline constexpr size_t short_tail = 12;

// The work within which so many rows must be divided. A matrix would cost about as much.
inline u64 division_allowance(size_t rows) { return 20'000 + 3'000 * u64{rows}; }

// The mean length of the tails, rounded down.
inline size_t mean_length(std::span<const Polynomial> polynomials) {
  size_t terms = 0;
  for (const Polynomial& f : polynomials) terms += f.length();
  return terms / std::max<size_t>(polynomials.size(), 1);
}

}  // namespace ssg
