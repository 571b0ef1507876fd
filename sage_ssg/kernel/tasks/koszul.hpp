// Betti numbers as the homology of a Koszul complex, with no resolution. See docs/modules.md.
#pragma once

#include "tasks/job.hpp"

namespace ssg {

// Let A be the quotient by the known basis, which is homogeneous for degrees that are all one, and
// let V be the span of the task's variables. The solution's numbers are the dimensions of the
// homology at Λ^i V ⊗ A_j: for each j up to the task's degree, those for i from 0 to dim V.
Solution carry_out(const KoszulHomology& task, Workspace& workspace, const Job& job,
                   const Coefficients& coefficients);

}  // namespace ssg
