// One job over one finite field, from the input to the result.
#pragma once

#include "tasks/job.hpp"

namespace ssg {

// `coefficients` are those of the job's system, term by term.
Solution solve(Workspace& workspace, const Job& job, const Coefficients& coefficients);

}  // namespace ssg
