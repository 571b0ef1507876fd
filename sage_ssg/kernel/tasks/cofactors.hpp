// The tasks that tell how polynomials arise from the generators.
#pragma once

#include "tasks/job.hpp"

namespace ssg {

// Task::syzygies and Task::lift.
Solution run_with_cofactors(Workspace& workspace, const Job& job, const Coefficients& coefficients);

// Task::signatures.
Solution signature_basis(Workspace& workspace, const Job& job, const Coefficients& coefficients);

}  // namespace ssg
