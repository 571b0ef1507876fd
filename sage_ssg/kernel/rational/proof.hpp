// Proves that a candidate is the reduced basis over the rationals. docs/rationals.md has the
// argument.
#pragma once

#include "rational/claims.hpp"
#include "tasks/solver.hpp"

namespace ssg {

// Does the step over the rationals, for an input of integers.
void add_exactly(const LoadStep& step, const Fractions& input, ExactRows& rows);

// The ids of the stages' polynomials. A proof needs them exactly, and the plain rounds' outputs.
Vec<u32> ids_of(const Stages& stages);

// `rows` has those, and the candidate's; it is given the generators' from `input`. `trace` recorded
// the stages. That was modulo `prime`, over whose field the workspace builds matrices.
bool is_reduced_basis(const Gmp& gmp, const Loops& loops, Workspace& workspace, u64 prime,
                      const Job& job, const Fractions& input, const Trace& trace,
                      const Stages& stages, const Basis& candidate, ExactRows& rows,
                      PrimeSource primes);

// For Task::normal_forms: whether each target, less its lifted remainder, reduces to zero.
bool are_normal_forms(const Gmp& gmp, const Loops& loops, const Fractions& input,
                      const Trace& trace, ExactRows& rows, PrimeSource primes);

}  // namespace ssg
