// An ideal of dimension zero, described by polynomials in one of its variables.
#pragma once

#include "tasks/job.hpp"

namespace ssg {

// Let t be the task's variable.
//
// The first polynomial of the result is the minimal polynomial f of t. If f has the degree of the
// ideal, then one follows for each variable x. Its lead is a mere mark, and may be replaced by x
// or, if the task is rational, by x f'. Each tail has all the powers of t below
// the degree of f. The result is empty if the ideal's dimension is not zero.
Solution carry_out(const MinimalPolynomial& task, Workspace& workspace, const Job& job,
                   const Coefficients& coefficients);

}  // namespace ssg
