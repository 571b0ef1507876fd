// A run of a job over the rationals at one prime, on its own, against which a lifted result is
// checked.
#pragma once

#include "rational/claims.hpp"
#include "tasks/solver.hpp"

namespace ssg {

// The job's solution in the workspace's field, or nothing if its prime divides one of the integers.
std::optional<Solution> solve_modulo(const Gmp& gmp, const Job& job, const Fractions& input,
                                     u64 prime, Workspace& workspace);

class Witness {
 public:
  enum class Agreement { agrees, other_monomials, other_coefficients, unusable };

  Witness(const Gmp& gmp, const Loops& loops, const Job& job, const Fractions& input, u64 prime);

  // Whether signatures stopped paying in its run.
  bool handed_over() const { return own_ && own_->handed_over; }

  // `rows` has the coefficients of the lifted solution. A witness is unusable if its prime divides
  // a coefficient of the input or a denominator of the result.
  Agreement check(const Solution& lifted, const ExactRows& rows) const;

 private:
  const Gmp& gmp_;
  u64 prime_;
  std::unique_ptr<Field> field_;
  std::optional<Solution> own_;
};

}  // namespace ssg
