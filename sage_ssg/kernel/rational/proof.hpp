// Turns "this is the reduced basis" into claims that rows reduce to zero. docs/rationals.md has the
// arguments, under the same names.
#pragma once

#include "rational/heights.hpp"

namespace ssg {

// How a run's basis is shown to be right. It depends on the record alone.
struct Argument {
  enum class Kind {
    counting,               // the basis spans an ideal that holds the generators, and is no larger
    complete_intersection,  // it lies in their ideal, and has the least Hilbert series possible
    both_inclusions,        // it lies in their ideal, and spans an ideal that holds them
    given_basis,            // it lies in the ideal of a known basis, and has its leading monomials
    remainders,             // for NormalForms
  } kind;
  u32 rounds_below = 0;  // the rounds whose outputs have lower ids are verified

  // The trace holds only the steps that the stages and the result need.
  static Argument choose(const Job& job, const Stages& stages, const Trace& trace);
  // The polynomials that must be lifted beside the result. Some may be listed twice.
  Vec<u32> needs(const Stages& stages, const Trace& trace) const;
};

// The ids that the trace must keep for any argument.
Vec<u32> ids_of(const Stages& stages);

// The claim that the tail of the polynomial `whole`, which has `length` terms, is a multiple of the
// polynomial `scaled`.
Claim claim_multiple(u32 whole, u32 scaled, u32 length);

// Claims that together prove the candidate, or nothing if its monomials show that it is wrong.
// `rows` has the generators, the candidate and what the argument needs. The caller has made sure
// that the last of these have the recorded rows as their images. The workspace builds the matrices.
std::optional<Vec<Claim>> claims_for(const Argument& argument, Workspace& workspace, const Job& job,
                                     const Domain& domain, const Trace& trace, const Stages& stages,
                                     const Basis& candidate, const ExactRows& rows);

}  // namespace ssg
