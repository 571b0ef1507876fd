#include "tasks/solver.hpp"

#include "base/strategy.hpp"
#include "basis/handover.hpp"
#include "basis/reducers.hpp"
#include "basis/signature.hpp"
#include "orders/driven.hpp"
#include "orders/fglm.hpp"

namespace ssg {
namespace {

using MonoidPointer = std::shared_ptr<const Monoid>;

class Solver {
 public:
  Solver(Workspace& workspace, const Job& job, const Coefficients& coefficients)
      : workspace_(workspace), job_(job), coefficients_(coefficients), order_(job.order) {}

  Solution run() {
    if (job_.task == Task::signatures) return signature_basis();
    if (job_.task != Task::basis) return with_cofactors_riding();
    if (job_.order.graded) return by_rounds(job_.order, true);
    if (job_.degree_bound == std::numeric_limits<u64>::max()) return in_ungraded_order();
    // The generators are homogeneous, so the degree may be compared first.
    Solution solution = by_rounds(with_degree_first(job_.order), true);
    solution.stages.reduced = solution.result;
    solution.result = reduced_in_ring_order(solution.result);
    return solution;
  }

 private:
  struct DirectTrySucceeded {};

  Polynomials generators(const Monoid& monoid) {
    return load({monoid, workspace_}, job_.system, coefficients_);
  }

  Solution by_rounds(const Order& order, bool signatures, std::function<void()> between = {}) {
    Solution solution;
    solution.result = with_wide_enough_monoid(workspace_, order, [&](const MonoidPointer& monoid) {
      const Ring ring{*monoid, workspace_};
      const Polynomials given = generators(*monoid);
      const RoundOptions options{job_.degree_bound, false, signatures && job_.allows_signatures(),
                                 between};
      const Rounds rounds = job_.homogenised ? homogenised_rounds({monoid, given}, options)
                                             : run_rounds(ring, given, options);
      solution.route = rounds.route;
      solution.handed_over = rounds.handed_over;
      if (job_.provable) solution.stages = {given, {monoid, rounds.basis}, rounds.fall, {}, {}};
      return interreduce(ring, rounds.basis);
    });
    return solution;
  }

  // With the new variable set to one, their basis is one of the generators' ideal.
  Rounds homogenised_rounds(const Basis& given, const RoundOptions& options) {
    const Monoid& own = *given.monoid;
    const auto stage = [&](const MonoidPointer& monoid) {
      return run_rounds({*monoid, workspace_}, rewrite(given, *monoid), options).basis;
    };
    const Basis found =
        with_wide_enough_monoid(workspace_, homogenised(own.order()), stage, own.bits());
    // Degrees fall only now.
    return {minimalise(own, rewrite(found, own)),
            {},
            workspace_.ids(),
            false,
            "plain F4 rounds on homogenised generators"};
  }

  Basis reduced_in_ring_order(const Basis& basis) {
    return with_wide_enough_monoid(
        workspace_, order_,
        [&](const MonoidPointer& monoid) {
          return interreduce({*monoid, workspace_}, rewrite(basis, *monoid));
        },
        basis.monoid->bits());
  }

  // Plain rounds in the ring's own order, unless the last try had nearly as much. The work of a
  // try that fails is not counted as the workspace's.
  void try_directly(u64 allowance) {
    if (job_.indirect || job_.homogenised || allowance < last_allowance_ * strategy::direct_growth)
      return;
    last_allowance_ = allowance;
    const size_t recorded = workspace_.trace ? workspace_.trace->size() : 0;
    const u64 work = workspace_.work;
    const Tally tally = std::exchange(workspace_.tally, {});
    workspace_.work_limit = work + allowance;
    try {
      direct_ = by_rounds(order_, false);
    } catch (const OverBudget&) {
      if (workspace_.trace) workspace_.trace->truncate(recorded);
      workspace_.tally = tally;
    }
    workspace_.work = direct_ ? workspace_.work : work;
    workspace_.work_limit = std::numeric_limits<u64>::max();
    if (direct_) throw DirectTrySucceeded{};
  }

  void try_directly_again() { try_directly(strategy::direct_allowance(workspace_.work)); }

  Solution in_ungraded_order() {
    const std::vector<i64> ones(order_.variables(), 1);
    if (order_.degrees != ones &&
        !strategy::weights_suit(job_.system.top_terms(order_.degrees), job_.system.top_terms(ones)))
      order_.degrees = ones;
    try {
      try_directly(strategy::first_direct_allowance(job_.system.terms(), job_.system.size()));
      Solution solution =
          by_rounds(reverse_lexicographic(order_.degrees), true, [&] { try_directly_again(); });
      solution.route += " in degrevlex";
      change_order(solution);
      return solution;
    } catch (const DirectTrySucceeded&) {
      direct_->direct = true;
      direct_->route += " in the ring's own order";
      return std::move(*direct_);
    }
  }

  void change_order(Solution& solution) {
    const Basis graded = std::move(solution.result);
    if (job_.provable) solution.stages.reduced = graded, solution.stages.ids = workspace_.ids();
    std::string method;
    if (std::optional<Basis> converted = by_fglm(graded, method)) {
      solution.result = std::move(*converted);
    } else {
      method = "plain F4 rounds driven by the Hilbert series";
      const Basis driven =
          hilbert_driven(workspace_, graded, order_, [&] { try_directly_again(); });
      solution.result = reduced_in_ring_order(driven);
    }
    if (job_.provable) solution.stages.converted = solution.result;
    solution.route += ", then " + method;
  }

  std::optional<Basis> by_fglm(const Basis& graded, std::string& method) {
    size_t terms = 0;
    for (const Polynomial& f : graded.polynomials) terms += f.length();
    std::optional<Basis> converted;
    const auto stage = [&](const MonoidPointer& source) {
      const Polynomials basis = rewrite(graded, *source);
      TableMaker maker({*source, workspace_}, basis, strategy::fglm_limit(terms));
      if (!maker.is_finite()) return Polynomials();
      const size_t dimension = maker.tables.dimension;
      try_directly(strategy::direct_allowance(workspace_.work + strategy::fglm_work(dimension)));
      // No monomial that FGLM meets is beyond the greatest variable to a power a little above the
      // dimension. So its own monoid is wide enough, and an overflow is the source's.
      const MonoidPointer target = monoid_for_degree(order_, dimension + 130);
      converted = Basis{target, fglm(workspace_, maker, target, method)};
      return Polynomials();
    };
    with_wide_enough_monoid(workspace_, graded.monoid->order(), stage, graded.monoid->bits());
    return converted;
  }

  MonoidPointer monoid_for_degree(const Order& order, u64 degree) {
    return with_wide_enough_monoid(workspace_, order,
                                   [&](const MonoidPointer& monoid) {
                                     Scratch m(monoid->words());
                                     for (size_t v = 0; v < monoid->variables(); ++v)
                                       monoid->set_variable(m, v, degree);
                                     return Polynomials();
                                   })
        .monoid;
  }

  Solution with_cofactors_riding() {
    Solution solution;
    const auto stage = [&](const MonoidPointer& monoid) {
      const Ring ring{*monoid, workspace_};
      const Polynomials given = generators(*monoid);
      const auto first_target = given.end() - std::ptrdiff_t(job_.targets);
      Rounds rounds =
          run_rounds(ring, {given.begin(), first_target}, {job_.degree_bound, true, true, {}});
      solution.route = rounds.route + ", with cofactors";
      if (job_.task == Task::syzygies) return std::move(rounds.syzygies);
      solution.tails_only = true;
      Polynomials all = minimalise(*monoid, rounds.basis);
      const size_t divisors = all.size();
      Multiples targets{{}, WordList(monoid->words())};
      for (auto f = first_target; f != given.end(); ++f) {
        targets.sources.push_back(u32(all.size()));
        targets.leads.push(f->lead());
        all.push_back(*f);
      }
      return reduce_tails(ring, all, divisors, targets);
    };
    solution.result = with_wide_enough_monoid(workspace_, with_cofactors(job_.order), stage);
    return solution;
  }

  Solution signature_basis() {
    Solution solution;
    solution.route = "signature rounds";
    const auto stage = [&](const MonoidPointer& monoid) {
      SignatureRun run({*monoid, workspace_}, generators(*monoid), job_.module_order,
                       job_.cofactors, true);
      while (!run.finished()) run.round();
      const LabelledBasis& basis = run.basis();
      Scratch m(monoid->words());
      const auto term = [&](Monomial signature, u32 index) {
        monoid->divide(m, signature, basis.signature(index));
        SignatureTerm result{index, {}};
        for (size_t v = 0; v < job_.order.variables(); ++v)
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
      Polynomials result(basis.polynomials().begin() + basis.generators(),
                         basis.polynomials().end());
      result.insert(result.end(), run.syzygies().begin(), run.syzygies().end());
      return result;
    };
    const Order order = job_.cofactors ? with_cofactors(job_.order) : job_.order;
    solution.result = with_wide_enough_monoid(workspace_, order, stage);
    return solution;
  }

  Workspace& workspace_;
  const Job& job_;
  const Coefficients& coefficients_;
  Order order_;  // the ring's, with the degrees that the run goes by
  u64 last_allowance_ = 0;
  std::optional<Solution> direct_;
};

}  // namespace

Solution solve(Workspace& workspace, const Job& job, const Coefficients& coefficients) {
  return Solver(workspace, job, coefficients).run();
}

}  // namespace ssg
