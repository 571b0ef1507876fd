#include "tasks/cofactors.hpp"

#include "basis/handover.hpp"
#include "basis/reducers.hpp"
#include "basis/signature.hpp"
#include "tasks/known.hpp"

namespace ssg {

namespace {

// Runs the rounds, and has `finish` make the result from them and the targets.
template <class Finish>
Solution with_cofactors(Workspace& workspace, const Job& job, const Coefficients& coefficients,
                        size_t targets, Finish&& finish) {
  Solution solution;
  const auto stage = [&](const auto& monoid) {
    const Ring ring{*monoid, workspace};
    const Given given = load_given(ring, job, coefficients, targets);
    Rounds rounds = run_rounds(ring, given.generators, {});
    solution.route = rounds.route + ", with cofactors";
    return finish(ring, rounds, given.targets);
  };
  solution.result = with_wide_enough_monoid(workspace, job.order, stage);
  return solution;
}

}  // namespace

Solution carry_out(const FindSyzygies&, Workspace& workspace, const Job& job,
                   const Coefficients& coefficients) {
  return with_cofactors(workspace, job, coefficients, 0,
                        [](Ring, Rounds& rounds, auto&) { return std::move(rounds.syzygies); });
}

Solution carry_out(const Lift& task, Workspace& workspace, const Job& job,
                   const Coefficients& coefficients) {
  const auto divide = [](Ring ring, Rounds& rounds, const Polynomials& given) {
    Polynomials all = minimalise(ring.monoid, rounds.basis);
    const size_t divisors = all.size();
    Multiples targets{{}, WordList(ring.monoid.words())};
    for (const Polynomial& f : given) {
      targets.sources.push_back(u32(all.size()));
      targets.leads.push(f.lead());
      all.push_back(f);
    }
    return reduce_tails(ring, all, divisors, targets);
  };
  Solution solution = with_cofactors(workspace, job, coefficients, task.targets, divide);
  solution.tails_only = true;
  return solution;
}

Solution carry_out(const FindSignatures& task, Workspace& workspace, const Job& job,
                   const Coefficients& coefficients) {
  Solution solution;
  solution.route = "signature rounds";
  const auto stage = [&](const auto& monoid) {
    const Ring ring{*monoid, workspace};
    SignatureRun run(ring, load(ring, job.system, coefficients), task.module_order, true);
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
  solution.result = with_wide_enough_monoid(workspace, job.order, stage);
  return solution;
}

}  // namespace ssg
