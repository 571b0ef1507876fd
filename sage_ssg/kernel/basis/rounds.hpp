// What signature rounds and plain rounds have in common.
#pragma once

#include "matrix/reduction.hpp"

namespace ssg {

// Tells the observer about one round.
class RoundLog {
 public:
  explicit RoundLog(u64 degree) : degree_(degree) {}

  void finish(const BuiltMatrix& built, const Outcome& outcome) const {
    const Matrix& matrix = built.matrix;
    observer().round({degree_, matrix.rows.size() + built.reducers, matrix.columns,
                      outcome.polynomials.size(), outcome.zeros.size(),
                      std::chrono::duration<double>(Clock::now() - start_).count()});
  }

 private:
  u64 degree_;
  Clock::time_point start_ = Clock::now();
};

// The monomial that divides the terms of a polynomial, and none of its cofactors' terms.
inline WordList cofactor_mark(const Monoid& monoid, bool cofactors) {
  WordList mark(monoid.words());
  mark.emplace();
  if (cofactors) monoid.set_variable(mark[0], monoid.variables() - 2);
  return mark;
}

}  // namespace ssg
