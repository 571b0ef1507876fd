// The routes to a reduced basis.
#pragma once

#include "tasks/job.hpp"

namespace ssg {

// The basis in the job's order of the ideal that its known polynomials and generators span.
Solution carry_out(const FindBasis& task, Workspace& workspace, const Job& job,
                   const Coefficients& coefficients);

}  // namespace ssg
