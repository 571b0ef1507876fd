// Minimal syzygies.
#pragma once

#include "tasks/job.hpp"

namespace ssg {

Solution carry_out(const FindSyzygies& task, Workspace& workspace, const Job& job,
                   const Coefficients& coefficients);

}  // namespace ssg
