#include "tasks/solver.hpp"

#include "tasks/basis.hpp"
#include "tasks/cofactors.hpp"
#include "tasks/known.hpp"
#include "tasks/koszul.hpp"
#include "tasks/minimal.hpp"
#include "tasks/univariate.hpp"

namespace ssg {

Solution solve(Workspace& workspace, const Job& job, const Coefficients& coefficients) {
  check(job, job.system.terms());
  if (job.seed) workspace.random_seed = job.seed;
  return std::visit([&](const auto& task) { return carry_out(task, workspace, job, coefficients); },
                    job.task);
}

Solution solve(Workspace& workspace, const Job& job, const Words& words) {
  const Field& field = workspace.field;
  const size_t terms = job.system.terms();
  if (words.size() != terms * field.limbs)
    throw std::invalid_argument("a job of the kernel needs an element of its field for each term");
  Buffer row = field.row(terms);
  field.read(row.data(), words.data(), terms);
  return solve(workspace, job, *workspace.adopt(std::move(row), terms));
}

}  // namespace ssg
