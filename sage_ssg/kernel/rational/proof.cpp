#include "rational/proof.hpp"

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
  Proof(Workspace& workspace, const Job& job, ExactRows& rows)
      : workspace_(workspace), job_(job), rows_(rows) {}

  Vec<Claim> claims;

  // The generators are the input's polynomials, scaled, and each plain round's outputs span what
  // its rows do. So these outputs lie in the ideal if its rows and reducers do.
  void follow(const Trace& trace, const Fractions& input, u32 ids) {
    for (const auto& step : trace.steps()) {
      if (const auto* loading = dynamic_cast<const LoadStep*>(step.get()))
        add_exactly(*loading, input, rows_);
      const MatrixStep* const round = step->as_plain_round();
      if (!round || round->outputs[0] >= ids) continue;
      claims.push_back({round->with_outputs_as_reducers(), round->inputs, round});
      claims.back().sources.insert(claims.back().sources.end(), round->outputs.begin(),
                                   round->outputs.end());
    }
  }

  // Every element of `members` reduces to zero modulo `divisors`, whose order decides.
  void claim_membership(const Basis& members, const Basis& divisors) {
    in_common_monoid(members, divisors,
                     [&](const Monoid& monoid, Polynomials rows, Polynomials all) {
                       const DivisorIndex leads =
                           index_reducers(monoid, all, sorted_indices(all.size(), std::less()));
                       const size_t first = all.size();
                       all.insert(all.end(), rows.begin(), rows.end());
                       MatrixBuilder builder({monoid, workspace_}, all);
                       for (size_t i = first; i < all.size(); ++i)
                         builder.add_row(u32(i), all[i].lead());
                       add(std::move(builder).finish([&](Monomial m) { return leads.find(m); }));
                     });
  }

  // The generators and the critical pairs of `basis` reduce to zero modulo it.
  void claim_buchberger(const Basis& generators, const Basis& basis) {
    in_common_monoid(generators, basis,
                     [&](const Monoid& monoid, Polynomials given, Polynomials elements) {
                       PlainRun run({monoid, workspace_}, false);
                       for (Polynomial& f : given) run.add_generator(std::move(f));
                       Vec<u64> degrees;
                       for (const Polynomial& f : elements)
                         degrees.push_back(monoid.degree(f.lead()));
                       run.add_elements(elements, degrees);
                       while (!run.finished() && run.next_degree() <= job_.degree_bound)
                         add(run.skip_round());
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
      for (const u32 j : known->second)
        if (j >= f.start && rows_.at(f.coefficients->id).numerators[j - f.start].size) return false;
    }
    return true;
  }

 private:
  void add(BuiltMatrix built) {
    if (built.matrix.rows.empty()) return;
    Claim& claim = claims.emplace_back(Claim{std::move(built.matrix), {}, nullptr});
    for (const Polynomial& f : built.sources) claim.sources.push_back(f.coefficients->id);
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
  ExactRows& rows_;
};

// If no degree fell, the top forms of the elements lie in the ideal of the generators' top forms.
// If they also have the Hilbert series of a complete intersection, nothing can be missing.
bool is_complete_intersection(const Job& job, const Stages& stages) {
  const Monoid& monoid = *stages.found.monoid;
  if (stages.fall != none || !monoid.order().graded ||
      stages.generators.size() > monoid.variables() ||
      job.degree_bound != std::numeric_limits<u64>::max())
    return false;
  Numerator expected{{0, 1}};
  for (const Polynomial& f : stages.generators) times_one_minus(expected, monoid.degree(f.lead()));
  return hilbert_numerator(monoid, stages.found.polynomials) == expected;
}

}  // namespace

void add_exactly(const LoadStep& step, const Fractions& input, ExactRows& rows) {
  for (size_t i = 0; i < step.terms.size(); ++i, checkpoint()) {
    Fractions& tail = rows[step.outputs[i]] = Fractions();
    const Mpz lead = input.numerators[step.terms[i][0]];
    tail.set_denominator(lead);
    for (size_t j = 1; j < step.terms[i].size(); ++j) {
      Mpz coefficient = input.numerators[step.terms[i][j]];
      if (lead.size > 0) coefficient.size = -coefficient.size;
      tail.numerators.push(coefficient);
    }
  }
}

Vec<u32> ids_of(const Stages& stages) {
  Vec<u32> ids;
  for (const Basis* basis : {&stages.found, stages.reduced ? &*stages.reduced : nullptr})
    for (size_t i = 0; basis && i < basis->polynomials.size(); ++i)
      ids.push_back(basis->polynomials[i].coefficients->id);
  return ids;
}

bool is_reduced_basis(const Gmp& gmp, const Loops& loops, Workspace& workspace, u64 prime,
                      const Job& job, const Fractions& input, const Trace& trace,
                      const Stages& stages, const Basis& candidate, ExactRows& rows,
                      PrimeSource primes) {
  Proof proof(workspace, job, rows);
  proof.follow(trace, input, stages.ids);

  // The first basis lies in the ideal, and is a Gröbner basis of it.
  const Basis& first = stages.reduced ? *stages.reduced : candidate;
  proof.claim_membership(first, stages.found);
  if (!proof.covers(first, stages.found)) return false;
  if (!is_complete_intersection(job, stages))
    proof.claim_buchberger({stages.found.monoid, stages.generators}, first);

  // After a change of order, the candidate lies in the ideal too. If the first basis has an image
  // modulo the prime, no leading monomial can be missing that was not missing there.
  if (stages.reduced) {
    proof.claim_membership(candidate, first);
    if (!proof.covers(candidate, stages.converted ? *stages.converted : first)) return false;
    const auto has_image = [&](const Polynomial& f) {
      return residues_of(gmp, rows.at(f.coefficients->id), workspace.field, &prime).has_value();
    };
    if (stages.converted && !std::ranges::all_of(first.polynomials, has_image)) return false;
  }
  return proof.is_reduced(candidate) && claims_hold(gmp, loops, proof.claims, rows, primes);
}

// The remainders have the targets' marks as their leads, so as reducers they subtract themselves.
bool are_normal_forms(const Gmp& gmp, const Loops& loops, const Fractions& input,
                      const Trace& trace, ExactRows& rows, PrimeSource primes) {
  add_exactly(dynamic_cast<const LoadStep&>(*trace.steps().front()), input, rows);
  const auto& step = dynamic_cast<const MatrixStep&>(*trace.steps().back());
  Vec<Claim> claims;
  Claim& claim = claims.emplace_back(Claim{step.with_outputs_as_reducers(), step.inputs, nullptr});
  claim.sources.insert(claim.sources.end(), step.outputs.begin(), step.outputs.end());
  return claims_hold(gmp, loops, claims, rows, primes);
}

}  // namespace ssg
