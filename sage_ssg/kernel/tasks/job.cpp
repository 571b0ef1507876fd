#include "tasks/job.hpp"

#include <algorithm>

namespace ssg {
namespace {

void require(bool holds, const char* claim) {
  if (!holds) throw std::invalid_argument(std::string("a job of the kernel needs ") + claim);
}

void check_terms(const System& system, const Order& order, size_t parameters) {
  for (size_t i = 0; i < system.size(); ++i)
    require(system.term_ends[i] > system.first_term(i), "a term in each polynomial");
  require(system.first_term(system.size()) == system.terms() &&
              (system.terms() ? system.power_ends.back() : 0) == system.powers.size(),
          "whole polynomials");
  const size_t variables = order.variables() + parameters;
  for (size_t i = 0; i < system.powers.size(); i += 2)
    require(system.powers[i] == Order::by_position
                ? system.powers[i + 1] < std::max<size_t>(1, order.positions.size())
                : system.powers[i] < variables,
            "terms in the variables and positions of its order");
}

// What each task asks of the rest of its job.
struct Needs {
  void operator()(const FindBasis& task) const {
    require(task.restriction != Restriction::given_only || (job.known.claimed && !job.provable()),
            "a claimed basis and no proof, if it is only to test one");
  }
  void operator()(const FindSignatures&) const { from_generators(0); }
  void operator()(const FindSyzygies& task) const {
    from_generators(task.koszuls);
    require(job.order.has_cofactors, "positions for syzygies");
  }
  void operator()(const KoszulHomology& task) const {
    require(job.known.size(), "a basis for Betti numbers");
    for (const u32 v : task.variables) of_the_order(v);
  }
  void operator()(const FindCofactors& task) const {
    from_generators(task.targets);
    require(job.order.has_cofactors, "positions for cofactors");
  }
  void operator()(const NormalForms& task) const {
    require(task.targets && task.targets <= rows(), "the targets that it counts");
  }
  void operator()(const MinimalPolynomial& task) const {
    of_the_order(task.variable);
    require(!job.order.is_module(), "an ideal for a minimal polynomial");
  }

  size_t rows() const { return job.system.size() - job.known.count; }
  void from_generators(size_t targets) const { require(targets < rows(), "a generator"); }
  void of_the_order(size_t v) const { require(v < job.order.variables(), "a variable it has"); }

  const Job& job;
};

}  // namespace

void check(const Job& job, size_t coefficients, size_t parameters) {
  require(job.order.variables(), "an order");
  require(job.system.size() || job.known.size(), "a polynomial");
  require(coefficients == job.system.terms(), "a coefficient in its field for each term");
  require(job.known.count <= job.system.size(), "the known polynomials that it counts");
  if (const auto& held = job.known.held.monoid)
    require(held->variables() == job.order.variables() &&
                held->order().positions.size() <= job.order.positions.size(),
            "a known basis in its own ring");
  check_terms(job.system, job.order, parameters);
  std::visit(Needs{job}, job.task);
}

}  // namespace ssg
