// Jobs that start from a known basis.
#pragma once

#include "tasks/job.hpp"

namespace ssg {

// A job's polynomials, packed for one monoid.
struct Given {
  Polynomials known, generators, targets;

  // The known polynomials, then the generators.
  Polynomials spanning() const;
};

// The last polynomials are the targets. The known ones are a basis only if the monoid has their
// order. In another monoid a held one keeps its old lead, as with rewrite().
Given load_given(Ring ring, const Job& job, const Coefficients& coefficients, size_t targets = 0);

// Whether the known polynomials are a Gröbner basis in the ring's order. If they are merely claimed
// to be, their pairs are reduced until one leaves a remainder, and only the minimal ones are kept.
bool confirm_basis(Ring ring, const Job& job, Given& given);

// The fewest bits of a monoid's fields that hold the known basis.
unsigned least_bits(const Job& job);

// All targets are the rows of one matrix.
Solution carry_out(const NormalForms& task, Workspace& workspace, const Job& job,
                   const Coefficients& coefficients);

}  // namespace ssg
