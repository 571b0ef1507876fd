#include "tasks/cofactors.hpp"

#include "basis/handover.hpp"
#include "basis/reducers.hpp"
#include "basis/signature.hpp"
#include "tasks/known.hpp"

namespace ssg {

namespace {

bool has_only_cofactors(Ring ring, const Polynomial& f) {
  const size_t first = ring.field().first_nonzero(f.row(), f.length());
  return first == f.length() || ring.monoid.is_cofactor(f.monomial(first));
}

}  // namespace

Solution carry_out(const FindCofactors& task, Workspace& workspace, const Job& job,
                   const Coefficients& coefficients) {
  Solution solution;
  solution.tails_only = true;
  solution.result = with_wide_enough_monoid(workspace, job.order, [&](const auto& monoid) {
    const Ring ring{*monoid, workspace};
    const Given given = load_given(ring, job, coefficients, task.targets);
    Polynomials left = given.targets;
    const auto is_done = [&](const Polynomials& elements) {
      left = reduce_tails(ring, minimalise(*monoid, elements), left);
      return std::ranges::all_of(left, [&](auto& f) { return has_only_cofactors(ring, f); });
    };
    solution.route = "division by the generators";
    if (is_done(given.generators)) return left;
    RoundOptions options;
    bool done = false;
    options.is_enough = [&](const Polynomials& elements) { return done = is_done(elements); };
    const Rounds rounds = run_rounds(ring, given.generators, options);
    solution.route = rounds.route + ", with cofactors";
    if (!done) is_done(rounds.basis);
    return left;
  });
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
