// One job over one finite field, from the input to the result.
#pragma once

#include "tasks/job.hpp"

namespace ssg {

// `coefficients` are those of the job's system, term by term.
Solution solve(Workspace& workspace, const Job& job, const Coefficients& coefficients);

// Coefficients as Field::read takes them.
using Words = Vec<u64>;

Solution solve(Workspace& workspace, const Job& job, const Words& words);

}  // namespace ssg
