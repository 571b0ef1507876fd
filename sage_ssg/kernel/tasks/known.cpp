#include "tasks/known.hpp"

#include "basis/f4.hpp"
#include "basis/reducers.hpp"
#include "matrix/attempt.hpp"

namespace ssg {

Polynomials Given::spanning() const {
  Polynomials all = known;
  all.insert(all.end(), generators.begin(), generators.end());
  return all;
}

Given load_given(Ring ring, const Job& job, const Coefficients& coefficients, size_t count) {
  const Polynomials all = load(ring, job.system, coefficients);
  const auto generators = all.begin() + std::ptrdiff_t(job.known.count);
  const auto targets = all.end() - std::ptrdiff_t(count);
  Given given{{all.begin(), generators}, {generators, targets}, {targets, all.end()}};
  if (const Basis& held = job.known.held; held.monoid) {
    const bool packed_alike =
        held.monoid->bits() == ring.monoid.bits() && held.monoid->order() == ring.monoid.order();
    given.known = packed_alike ? held.polynomials : rewrite(held, ring.monoid);
  }
  return given;
}

bool confirm_basis(Ring ring, const Job& job, Given& given) {
  if (given.known.empty() || ring.monoid.order().rows != job.known.order.rows) return false;
  if (!job.known.claimed) return true;
  const Attempt never_kept(ring.workspace);
  PlainRun run(ring);
  Vec<u64> degrees;
  for (const Polynomial& f : given.known) degrees.push_back(ring.monoid.degree(f.lead()));
  run.add_elements(given.known, degrees);
  while (!run.finished())
    if (!run.round().empty()) return false;
  given.known = run.minimal_elements();
  return true;
}

unsigned least_bits(const Job& job) {
  return job.known.held.monoid ? job.known.held.monoid->bits() : 8;
}

Solution carry_out(const NormalForms& task, Workspace& workspace, const Job& job,
                   const Coefficients& coefficients) {
  const auto stage = [&](const auto& monoid) {
    const Ring ring{*monoid, workspace};
    Given given = load_given(ring, job, coefficients, task.targets);
    Polynomials& sources = given.known;
    const DivisorIndex reducers =
        index_reducers(*monoid, sources, sorted_indices(sources.size(), std::less()));
    sources.insert(sources.end(), given.targets.begin(), given.targets.end());
    MatrixBuilder builder(ring, sources);
    for (size_t i = sources.size() - task.targets; i < sources.size(); ++i)
      builder.add_row(u32(i), sources[i].lead());
    BuiltMatrix built = std::move(builder).finish([&](Monomial m) { return reducers.find(m); });
    return Reduction(ring, built).run(Goal::tails).polynomials;
  };
  Solution solution;
  solution.result = with_wide_enough_monoid(workspace, job.order, stage, least_bits(job));
  solution.route = "normal forms";
  solution.tails_only = true;
  return solution;
}

}  // namespace ssg
