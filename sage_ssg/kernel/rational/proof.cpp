#include "rational/proof.hpp"

#include <numeric>
#include <set>

#include "basis/f4.hpp"
#include "basis/reducers.hpp"
#include "orders/driven.hpp"

namespace ssg {
namespace {

DivisorIndex leads_of(const Monoid& monoid, const Polynomials& polynomials) {
  DivisorIndex leads(monoid);
  for (u32 i = 0; i < polynomials.size(); ++i) leads.add(polynomials[i].lead(), i);
  return leads;
}

class Proof {
 public:
  Proof(Workspace& workspace, const Job& job, const ExactRows& rows, size_t parameters)
      : workspace_(workspace), job_(job), rows_(rows), parameters_(parameters) {}

  Vec<Claim> claims;

  // The step's rows reduce to zero by its reducers and its outputs.
  void claim_step(const MatrixStep& step) {
    Vec<u32> sources = step.inputs;
    sources.insert(sources.end(), step.outputs.begin(), step.outputs.end());
    add(step.with_outputs_as_reducers(), sources);
  }

  // Every element of `members` reduces to zero modulo `divisors`, whose order decides.
  void claim_membership(const Basis& members, const Basis& divisors) {
    in_common_monoid(members, divisors,
                     [&](const Monoid& monoid, Polynomials rows, Polynomials all) {
                       const DivisorIndex leads =
                           index_reducers(monoid, all, sorted_indices(all.size(), std::less()));
                       const size_t first = all.size();
                       all.insert(all.end(), rows.begin(), rows.end());
                       MatrixBuilder builder({monoid, workspace_}, all, nullptr,
                                             has_true_zeros(members) && has_true_zeros(divisors));
                       for (size_t i = first; i < all.size(); ++i)
                         builder.add_row(u32(i), all[i].lead());
                       add(std::move(builder).finish([&](Monomial m) { return leads.find(m); }));
                     });
  }

  // The generators and the critical pairs of `basis` reduce to zero modulo it.
  void claim_buchberger(const Basis& generators, const Basis& basis) {
    const bool skips_zeros = has_true_zeros(generators) && has_true_zeros(basis);
    in_common_monoid(generators, basis,
                     [&](const Monoid& monoid, Polynomials given, Polynomials elements) {
                       PlainRun run({monoid, workspace_});
                       for (Polynomial& f : given) run.add_generator(std::move(f));
                       Vec<u64> degrees;
                       for (const Polynomial& f : elements)
                         degrees.push_back(monoid.degree(f.lead()));
                       run.add_elements(elements, degrees);
                       while (!run.finished() && run.next_degree() <= job_.search().degree_bound)
                         add(run.skip_round(skips_zeros));
                     });
  }

  // Whether each leading monomial of `basis` is a multiple of one of `cover`'s, in the same order.
  bool covers(const Basis& cover, const Basis& basis) {
    bool all = false;
    in_common_monoid(basis, cover,
                     [&](const Monoid& monoid, Polynomials covered, Polynomials covering) {
                       const DivisorIndex leads = leads_of(monoid, covering);
                       all = std::all_of(covered.begin(), covered.end(),
                                         [&](auto& f) { return leads.find(f.lead()) != none; });
                     });
    return all;
  }

  bool is_reduced(const Basis& basis) const {
    const DivisorIndex leads = leads_of(*basis.monoid, basis.polynomials);
    std::map<const Support*, Vec<u32>> reducible;
    for (u32 i = 0; i < basis.polynomials.size(); ++i, checkpoint()) {
      const Polynomial& f = basis.polynomials[i];
      if (leads.find(f.lead(), [&](u32 other) { return other != i; }) != none) return false;
      const auto [known, fresh] = reducible.try_emplace(f.support.get());
      for (u32 j = 0; fresh && j < f.support->tail.size(); ++j)
        if (leads.find(f.support->tail[j]) != none) known->second.push_back(j);
      const IntegerList& numbers = rows_.at(f.coefficients->id)->numbers.numerators;
      const size_t lead = parameters_ > 0, entries = lead + f.length();
      for (const u32 j : known->second)
        for (size_t at = lead + j - f.start; j >= f.start && at < numbers.size(); at += entries)
          if (numbers[at].size) return false;
    }
    return true;
  }

 private:
  // Whether each recorded zero is one over the rationals, so that its monomial needs no reducer.
  bool has_true_zeros(const Basis& basis) const {
    return !parameters_ && std::ranges::all_of(basis.polynomials, [&](const Polynomial& f) {
      const auto row = rows_.find(f.coefficients->id);
      if (row == rows_.end()) return false;
      for (size_t j = 0; j < f.length(); ++j)
        if (workspace_.field.is_zero(f.row(), j) && row->second->numbers.numerators[j].size)
          return false;
      return checkpoint(), true;
    });
  }

  void add(BuiltMatrix built) {
    Vec<u32> ids;
    for (const Polynomial& f : built.sources) ids.push_back(f.coefficients->id);
    add(std::move(built.matrix), ids);
  }

  void add(Matrix matrix, const Vec<u32>& ids) {
    if (matrix.rows.empty()) return;
    Vec<u32> used(ids.size(), none);
    for (const Vec<Line>* lines : {&matrix.rows, &matrix.reducers.lines})
      for (const Line& line : *lines) used[line.source] = ids[line.source];
    matrix.work = elimination_work(matrix);
    claims.push_back({std::move(matrix), std::move(used)});
  }

  // Calls action(monoid, a, b) with both in a monoid of b's order.
  template <class Action>
  void in_common_monoid(const Basis& a, const Basis& b, Action&& action) {
    const size_t count = claims.size();
    const auto stage = [&](const auto& monoid) {
      claims.resize(count);
      action(*monoid, rewrite(a, *monoid), rewrite(b, *monoid));
      return Polynomials();
    };
    with_wide_enough_monoid(workspace_, b.monoid->order(), stage, b.monoid->bits());
  }

  Workspace& workspace_;
  const Job& job_;
  const ExactRows& rows_;
  const size_t parameters_;
};

// Of the first rounds, in a graded order.
struct Falls {
  bool any = false;
  u32 verified_below = 0;  // the rounds up to the last fall that matters have lower ids
};

// A fall matters if the result depends on it, unless each variable has a power that is a leading
// monomial of the ideal by then.
Falls find_falls(const Stages& stages, const Trace& trace) {
  const Monoid& monoid = *stages.found.monoid;
  std::set<u32> bounded;
  for (const Polynomial& f : stages.generators) {
    Vec<u32> variables;
    monoid.for_each_power(f.lead(), [&](u32 v, u64) { variables.push_back(v); });
    if (variables.size() == 1) bounded.insert(variables[0]);
  }
  Falls falls;
  for (const auto& step : trace.steps()) {
    if (step->outputs[0] >= stages.ids) break;
    bool fell = false;
    for (size_t i = 0; i < step->leads.size(); ++i)
      fell |= step->leads[i].fell && trace.is_needed(step->outputs[i]);
    falls.any |= fell;
    if (bounded.size() == monoid.variables() && !monoid.order().is_module()) continue;
    if (fell) falls.verified_below = step->outputs.back() + 1;
    for (const Step::Lead& lead : step->leads)
      if (lead.power != none && (fell || !lead.fell)) bounded.insert(lead.power);
  }
  return falls;
}

bool has_least_hilbert_series(const Stages& stages) {
  const Monoid& monoid = *stages.found.monoid;
  if (stages.generators.size() > monoid.variables() || monoid.order().is_module()) return false;
  Numerator expected{{0, 1}};
  for (const Polynomial& f : stages.generators) times_one_minus(expected, monoid.degree(f.lead()));
  return hilbert_numerator(monoid, stages.found.polynomials) == expected;
}

void append_ids(Vec<u32>& ids, const Basis& basis) {
  for (const Polynomial& f : basis.polynomials) ids.push_back(f.coefficients->id);
}

}  // namespace

Argument Argument::choose(const Job& job, const Stages& stages, const Trace& trace) {
  if (std::holds_alternative<NormalForms>(job.task)) return {Kind::remainders};
  const Order& order = stages.found.monoid->order();
  if (job.known.count == job.system.size() && !job.known.claimed &&
      job.known.order.rows == order.rows)
    return {Kind::given_basis};
  if (job.search().may_be_larger && order.graded) return {Kind::counting};
  if (order.corner) return {Kind::counting};  // all lies in one space of finite dimension
  if (!order.graded || job.search().restriction == Restriction::homogenised)
    return {Kind::both_inclusions, stages.ids};
  const Falls falls = find_falls(stages, trace);
  // The rows that gave elements are far fewer than the pairs.
  if (!falls.any && !job.search().is_truncated() && has_least_hilbert_series(stages))
    return {Kind::complete_intersection, stages.ids};
  return {Kind::counting, falls.verified_below};
}

Vec<u32> Argument::needs(const Stages& stages, const Trace& trace) const {
  Vec<u32> ids;
  for (const auto& step : trace.steps())
    if (step->as_plain_round() && step->outputs[0] < rounds_below)
      ids.insert(ids.end(), step->outputs.begin(), step->outputs.end());
  if (stages.reduced) append_ids(ids, *stages.reduced);
  return ids;
}

Vec<u32> ids_of(const Stages& stages) {
  Vec<u32> ids;
  append_ids(ids, stages.found);
  if (stages.reduced) append_ids(ids, *stages.reduced);
  return ids;
}

Claim claim_multiple(u32 whole, u32 scaled, u32 length) {
  Claim claim{{}, {whole, scaled}};
  Matrix& matrix = claim.matrix;
  matrix.columns = length + 1;
  u32* const columns = matrix.patterns.take(length);
  std::iota(columns, columns + length, 1);
  // The row is `whole` but for its lead, which a reducer without a tail takes away.
  matrix.rows.push_back({columns, length, 0, 0, 0});
  matrix.reducers.lines = {{columns, 0, 0, 0, 1}, {columns + 1, length - 1, 1, 1, 2}};
  matrix.reducers.patterns = 3;
  matrix.reducers.plan();
  return claim;
}

std::optional<Vec<Claim>> claims_for(const Argument& argument, Workspace& workspace, const Job& job,
                                     const Domain& domain, const Trace& trace, const Stages& stages,
                                     const Basis& candidate, const ExactRows& rows) {
  using Kind = Argument::Kind;
  Proof proof(workspace, job, rows, domain.parameters);
  if (argument.kind == Kind::remainders) {
    // The remainders have the targets' names as their leads, so as reducers they subtract
    // themselves.
    proof.claim_step(dynamic_cast<const MatrixStep&>(*trace.steps().back()));
    return std::move(proof.claims);
  }
  // A round's rows were independent modulo its reducers where it was recorded. So if they reduce to
  // zero, its outputs lie in the span of its rows and reducers, and thus in the ideal.
  for (const auto& step : trace.steps())
    if (step->as_plain_round() && step->outputs[0] < argument.rounds_below)
      proof.claim_step(*step->as_plain_round());

  const Basis& first = stages.reduced ? *stages.reduced : candidate;
  if (argument.kind == Kind::counting) {
    if (!proof.covers(stages.found, first)) return std::nullopt;
  } else {
    if (!proof.covers(first, stages.found)) return std::nullopt;
    proof.claim_membership(first, stages.found);
  }
  if (argument.kind == Kind::counting || argument.kind == Kind::both_inclusions)
    proof.claim_buchberger({stages.found.monoid, stages.generators}, first);

  // After a change of order, the candidate lies in the ideal too. The first basis has the recorded
  // image, so no leading monomial can be missing that was not missing there.
  if (stages.reduced) {
    if (!proof.covers(candidate, stages.converted ? *stages.converted : first)) return std::nullopt;
    proof.claim_membership(candidate, first);
  }
  if (!proof.is_reduced(candidate)) return std::nullopt;
  return std::move(proof.claims);
}

}  // namespace ssg
