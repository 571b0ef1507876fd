#include "tasks/minimal.hpp"

#include "basis/handover.hpp"
#include "basis/reducers.hpp"
#include "orders/driven.hpp"
#include "tasks/known.hpp"

namespace ssg {
namespace {

// What the generators of each degree add to the module of the lower ones, ascending. Each belongs
// to the reduced basis, and so has short coefficients. The Hilbert series that the module must
// reach spares the reductions to zero.
Polynomials minimal_generators(Ring ring, const Polynomials& generators, const Numerator& goal) {
  const Monoid& monoid = ring.monoid;
  std::map<u64, Polynomials> by_degree;
  for (const Polynomial& f : generators) by_degree[monoid.degree(f.lead())].push_back(f);
  PlainRun run(ring);
  HilbertSeries series(monoid);
  Polynomials needed;
  const auto round = [&] {
    const Polynomials added = run.round(series.missing(goal, run.next_degree()));
    for (const Polynomial& f : added) series.add(f.lead());
    return added;
  };
  for (const auto& [degree, given] : by_degree) {
    if (series.numerator() == goal) break;
    while (!run.finished() && run.next_degree() <= degree) round();
    for (const Polynomial& f : given) run.add_generator(f);
    for (Polynomial& f : round()) needed.push_back(std::move(f));
  }
  Polynomials ascending;
  for (const u32 i : by_ascending_lead(monoid, needed)) ascending.push_back(needed[i]);
  return reduce_tails(ring, run.minimal_elements(), ascending);
}

}  // namespace

Solution carry_out(const FindSyzygies& task, Workspace& workspace, const Job& job,
                   const Coefficients& coefficients) {
  Solution solution;
  solution.result = with_wide_enough_monoid(workspace, job.order, [&](const auto& monoid) {
    const Ring ring{*monoid, workspace};
    Given given = load_given(ring, job, coefficients, task.koszuls);
    RoundOptions options;
    options.degree_bound = task.degree_bound;
    Rounds rounds = run_rounds(ring, given.generators, options);
    solution.route = rounds.route + ", with cofactors";
    for (Polynomial& f : given.targets)
      if (monoid->degree(f.lead()) <= task.degree_bound) rounds.syzygies.push_back(std::move(f));

    // The series of the syzygies and of the generators' module add up to that of a free module.
    Numerator goal{{0, 2}};
    add_shifted(goal, hilbert_numerator(*monoid, minimalise(*monoid, rounds.basis)), 0, ~u64{0});
    for (const Polynomial& f : given.generators)
      add_shifted(goal, {{0, 1}}, monoid->degree(f.lead()), ~u64{0});
    Order of_syzygies = job.order;  // which packs its terms in the same way
    of_syzygies.has_cofactors = false;
    const Monoid plain(of_syzygies, monoid->bits());
    return minimal_generators({plain, workspace}, rounds.syzygies, goal);
  });
  return solution;
}

}  // namespace ssg
