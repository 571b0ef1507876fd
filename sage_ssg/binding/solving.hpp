// The ways to solve a problem in one call.
#pragma once

#include "integers/strong.hpp"
#include "output.hpp"
#include "tasks/solver.hpp"

namespace ssg {

inline std::unique_ptr<Output> solve_in_field(const Input& input, const Field& field) {
  Workspace workspace(field, nullptr);
  Solution found = solve(workspace, input.job, input.words);
  return std::make_unique<Output>(std::move(found), workspace);
}

// Null if exact arithmetic does not get through.
inline std::unique_ptr<Output> solve_in_fractions(const Gmp& gmp, const Input& input) {
  std::optional<ExactSolution> found = solve_exactly(gmp, input.job, input.integers);
  return found ? std::make_unique<Output>(gmp, std::move(*found)) : nullptr;
}

// The strong basis. If the first row is the ring's own modulus, that is left out.
inline std::unique_ptr<Output> solve_in_integers(const Gmp& gmp, const Input& input,
                                                 bool has_modulus) {
  Tally tally;
  Lifted found = strong_basis(gmp, input.job, input.integers.numerators, tally);
  if (has_modulus) {
    const Mpz modulus = input.integers.numerators[0], last = found.tails.back()->numerators[0];
    if (!gmp.cmpabs(&modulus, &last))
      found.tails.pop_back(), found.solution.result.polynomials.pop_back();
  }
  return std::make_unique<Output>(gmp, std::move(found), tally);
}

}  // namespace ssg
