#include "tasks/solver.hpp"

#include "tasks/basis.hpp"
#include "tasks/cofactors.hpp"
#include "tasks/known.hpp"
#include "tasks/koszul.hpp"
#include "tasks/minimal.hpp"
#include "tasks/univariate.hpp"

namespace ssg {

Solution solve(Workspace& workspace, const Job& job, const Coefficients& coefficients) {
  if (job.seed) workspace.allow_random_combinations(*job.seed);
  Attempt scope(workspace, job.allowance);
  Solution solution = std::visit(
      [&](const auto& task) { return carry_out(task, workspace, job, coefficients); }, job.task);
  scope.keep();
  return solution;
}

}  // namespace ssg
