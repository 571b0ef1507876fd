#include "tasks/cofactors.hpp"

#include "basis/handover.hpp"
#include "basis/reducers.hpp"
#include "basis/signature.hpp"
#include "tasks/known.hpp"

namespace ssg {

Solution run_with_cofactors(Workspace& workspace, const Job& job,
                            const Coefficients& coefficients) {
  Solution solution;
  const auto stage = [&](const auto& monoid) {
    const Ring ring{*monoid, workspace};
    const Given given = load_given(ring, job, coefficients);
    RoundOptions options;
    options.degree_bound = job.degree_bound;
    options.cofactors = true;
    Rounds rounds = run_rounds(ring, given.generators, options);
    solution.route = rounds.route + ", with cofactors";
    if (job.task == Task::syzygies) return std::move(rounds.syzygies);
    solution.tails_only = true;
    Polynomials all = minimalise(*monoid, rounds.basis);
    const size_t divisors = all.size();
    Multiples targets{{}, WordList(monoid->words())};
    for (const Polynomial& f : given.targets) {
      targets.sources.push_back(u32(all.size()));
      targets.leads.push(f.lead());
      all.push_back(f);
    }
    return reduce_tails(ring, all, divisors, targets);
  };
  solution.result = with_wide_enough_monoid(workspace, with_cofactors(job.order), stage);
  return solution;
}

Solution signature_basis(Workspace& workspace, const Job& job, const Coefficients& coefficients) {
  Solution solution;
  solution.route = "signature rounds";
  const auto stage = [&](const auto& monoid) {
    const Ring ring{*monoid, workspace};
    SignatureRun run(ring, load(ring, job.system, coefficients), job.module_order, job.cofactors,
                     true);
    while (!run.finished()) run.round();
    const LabelledBasis& basis = run.basis();
    Scratch m(monoid->words());
    const auto term = [&](Monomial signature, u32 index) {
      monoid->divide(m, signature, basis.signature(index));
      SignatureTerm result{index, {}};
      for (size_t v = 0; v < job.order.variables(); ++v)
        result.exponents.push_back(monoid->exponent(m, v));
      return result;
    };
    for (u32 a = u32(basis.generators()); a < basis.size(); ++a)
      solution.signatures.push_back(term(basis.signature(a), basis.index(a)));
    const WordList& keys = run.syzygy_keys();
    const auto less = [&](u32 a, u32 b) { return run.keys().less(keys[a], keys[b]); };
    for (const u32 i : sorted_indices(keys.size(), less)) {
      run.keys().monomial(m, keys[i]);
      solution.syzygy_signatures.push_back(term(m, run.keys().index(keys[i])));
    }
    Polynomials result(basis.polynomials().begin() + basis.generators(), basis.polynomials().end());
    result.insert(result.end(), run.syzygies().begin(), run.syzygies().end());
    return result;
  };
  const Order order = job.cofactors ? with_cofactors(job.order) : job.order;
  solution.result = with_wide_enough_monoid(workspace, order, stage);
  return solution;
}

}  // namespace ssg
