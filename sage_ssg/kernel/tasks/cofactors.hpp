// The tasks that tell how polynomials arise from the generators.
#pragma once

#include "tasks/job.hpp"

namespace ssg {

Solution carry_out(const FindCofactors& task, Workspace& workspace, const Job& job,
                   const Coefficients& coefficients);
Solution carry_out(const FindSignatures& task, Workspace& workspace, const Job& job,
                   const Coefficients& coefficients);

}  // namespace ssg
