// A job over the rationals in exact arithmetic, which needs neither primes nor a proof.
#pragma once

#include "rational/fractions.hpp"
#include "tasks/solver.hpp"

namespace ssg {

// Its rows of coefficients are arrays of Fraction, whose long numbers `numbers` keeps.
struct ExactSolution {
  Solution solution;
  Tally tally;
  std::unique_ptr<FractionStore> numbers;
};

// Nothing, if the arithmetic comes to outweigh the other work or the memory. The input's
// coefficients are integers. The run must have one thread, which is the one that may make an
// Integer.
std::optional<ExactSolution> solve_exactly(const Gmp& gmp, const Job& job, const Fractions& input);

}  // namespace ssg
