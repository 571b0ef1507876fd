// The routes to a reduced basis.
#pragma once

#include "tasks/job.hpp"

namespace ssg {

// The basis in the job's order of the ideal that its known polynomials and generators span.
Solution carry_out(const FindBasis& task, Workspace& workspace, const Job& job,
                   const Coefficients& coefficients);

// The restriction under which the rounds of such a solution have shorter coefficients, which a
// proof must lift. They may double from round to round: in a direct run, and after a degree has
// fallen. They do not by way of degrevlex, or among homogenised generators.
inline Restriction for_a_shorter_proof(const Solution& solution) {
  return solution.direct ? Restriction::graded_only : Restriction::homogenised;
}

}  // namespace ssg
