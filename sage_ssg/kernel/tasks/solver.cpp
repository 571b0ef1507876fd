#include "tasks/solver.hpp"

#include "tasks/basis.hpp"
#include "tasks/cofactors.hpp"
#include "tasks/known.hpp"
#include "tasks/univariate.hpp"

namespace ssg {

Solution solve(Workspace& workspace, const Job& job, const Coefficients& coefficients) {
  if (job.seed) workspace.allow_random_combinations(*job.seed);
  switch (job.task) {
    case Task::basis:
    case Task::any_basis:
      return reduced_basis(workspace, job, coefficients);
    case Task::signatures:
      return signature_basis(workspace, job, coefficients);
    case Task::syzygies:
    case Task::lift:
      return run_with_cofactors(workspace, job, coefficients);
    case Task::normal_forms:
      return normal_forms(workspace, job, coefficients);
    case Task::shape:
    case Task::parametrization:
      return univariate_representation(workspace, job, coefficients);
  }
  throw std::invalid_argument("the kernel has no such task");
}

}  // namespace ssg
