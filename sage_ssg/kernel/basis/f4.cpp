#include "basis/f4.hpp"

#include "basis/reducers.hpp"
#include "basis/shortcuts.hpp"
#include "matrix/attempt.hpp"

namespace ssg {
namespace {

// After such a round the basis is probably complete, and the last degrees may share one matrix.
bool is_idle(size_t added, size_t zeros) { return added <= 2 && zeros >= 32 * (added + 1); }

Vec<u32> by_ascending_lcm(const Monoid& monoid, const PairSet::Selection& selection) {
  return sorted_indices(selection.pairs.size(), [&](u32 a, u32 b) {
    return monoid.equal(selection.lcms[a], selection.lcms[b])
               ? a < b
               : monoid.less(selection.lcms[a], selection.lcms[b]);
  });
}

}  // namespace

Polynomials PlainRun::round(const Limits& limits) {
  PairSet::Selection selection = pairs_.take_least_degree(limits.cap);
  if (selection.pairs.empty() || limits.rank == 0) return {};
  if (idle_) pairs_.take_dwindling_degrees(selection, limits.ahead);
  std::optional<Outcome> divided = try_division(selection, limits.rank);
  Outcome outcome = divided ? std::move(*divided) : reduce_in_a_matrix(selection, limits.rank);
  idle_ = is_idle(outcome.polynomials.size(), outcome.zeros.size());

  Polynomials added = std::move(outcome.polynomials);
  const size_t syzygies = std::erase_if(added, [&](const Polynomial& f) {
    return ring_.monoid.is_cofactor(f.lead()) && (syzygies_.push_back(f), true);
  });
  ring_.workspace.tally.elements_added += added.size();
  ring_.workspace.tally.zero_reductions += outcome.zeros.size() + syzygies;
  // In a local order, an element of a higher degree waits for the leads that may yet reduce it.
  if (ring_.monoid.order().corner)
    std::erase_if(added, [&](const Polynomial& f) {
      return ring_.monoid.degree(f.lead()) > selection.degree && (add_generator(f), true);
    });
  if (!added.empty()) add_elements(added, Vec<u64>(added.size(), selection.degree));
  return added;
}

Outcome PlainRun::reduce_in_a_matrix(const PairSet::Selection& selection, size_t rank) {
  const RoundLog log(selection.degree);
  const size_t elements = elements_.size();
  BuiltMatrix built = build_matrix_with_shortcuts(selection);
  Outcome outcome = Reduction(ring_, built).run(Goal::reduced_echelon, rank);
  elements_.resize(elements);
  log.finish(built, outcome);
  return outcome;
}

// Each failure doubles the number of rounds until the next try.
std::optional<Outcome> PlainRun::try_division(const PairSet::Selection& selection, size_t rank) {
  if (rounds_++ < next_division_ || !Division::is_possible(ring_.workspace) ||
      mean_length(elements_) > short_tail)
    return std::nullopt;
  std::optional<Outcome> outcome;
  if (!attempt(ring_.workspace, division_allowance(selection.pairs.size()),
               [&] { outcome = divide(selection, rank); }))
    next_division_ = rounds_ + (size_t{1} << std::min<size_t>(failed_divisions_++, 20));
  if (!outcome || !outcome->polynomials.empty()) divisors_.reset();
  if (!outcome) division_.reset();
  return outcome;
}

// Each remainder reduces the later pairs too.
Outcome PlainRun::divide(const PairSet::Selection& selection, size_t rank) {
  const Monoid& monoid = ring_.monoid;
  const RoundLog log(selection.degree);
  if (!divisors_) divisors_ = index_reducers(monoid, elements_, pairs_.minimal());
  DivisorIndex& reducers = *divisors_;
  Outcome outcome;
  const Division::Choose choose = [&](Monomial m) -> const Polynomial* {
    const u32 r = reducers.find(m);
    if (r == none) return nullptr;
    return r < elements_.size() ? &elements_[r] : &outcome.polynomials[r - elements_.size()];
  };
  Division& division = division_ ? *division_ : division_.emplace(ring_);
  const size_t steps = division.steps(), columns = division.columns();
  for (const u32 i : by_ascending_lcm(monoid, selection)) {
    if (outcome.polynomials.size() == rank) break;
    if (const auto [older, newer] = selection.pairs[i]; older == none) {
      division.add(elements_[newer]);
    } else {
      division.add_tail(elements_[newer], selection.lcms[i]);
      division.add_tail(elements_[older], selection.lcms[i], true);
    }
    if (std::optional<Polynomial> f = division.take_remainder(choose)) {
      reducers.add(f->lead(), u32(elements_.size() + outcome.polynomials.size()));
      outcome.polynomials.push_back(std::move(*f));
    } else {
      outcome.zeros.push_back(i);
    }
  }
  log.finish(division.steps() - steps, division.columns() - columns, outcome);
  return outcome;
}

// Notes the minimal elements whose tails hold a variable that leads one of these.
void PlainRun::find_stale_elements(const Polynomials& added) {
  const Monoid& monoid = ring_.monoid;
  Scratch variables(monoid.words());  // their product, as a bare monomial
  for (const Polynomial& f : added)
    if (is_linear(monoid, f))
      monoid.for_each_power(f.lead(), [&](u32 v, u64) { monoid.put(variables, v, 1); });
  if (monoid.is_one(variables)) return;
  Poller poller;
  for (const u32 a : pairs_.minimal()) {
    const Polynomial& f = elements_[a];
    size_t j = 0;
    while (j < f.length() && monoid.coprime(f.monomial(j), variables)) ++j;
    if (j < f.length()) stale_[monoid.degree(f.lead())].push_back(a);
    poller.step(50 + j * monoid.words());
  }
}

// One matrix for each degree, so that no row seems to have fallen to the reader of a trace.
void PlainRun::substitute_up_to(u64 degree) {
  while (!stale_.empty() && stale_.begin()->first <= degree) {
    Vec<u32> stale = std::move(stale_.extract(stale_.begin()).mapped());
    std::erase_if(stale, [&](u32 a) { return !pairs_.is_minimal(a); });
    std::sort(stale.begin(), stale.end());
    stale.erase(std::unique(stale.begin(), stale.end()), stale.end());
    if (!stale.empty()) reduce_tails_of(stale);
  }
}

// Each of these distinct minimal elements changes by multiples with lower leads, so every pair that
// had a standard representation still has one. Their leads have no reducers, and thus stay leads.
// Unlike reduce_tails, this is a step that a proof over the rationals can follow.
void PlainRun::reduce_tails_of(const Vec<u32>& elements) {
  const DivisorIndex reducers = index_reducers(ring_.monoid, elements_, pairs_.minimal());
  MatrixBuilder builder(ring_, elements_);
  MonomialTable leads(ring_.monoid.words());
  for (const u32 a : elements) {
    leads.insert(elements_[a].lead());
    builder.add_row(a, elements_[a].lead());
  }
  BuiltMatrix built = std::move(builder).finish(
      [&](Monomial m) { return leads.find(m) == none ? reducers.find(m) : none; });
  for (Polynomial& f : Reduction(ring_, built).run(Goal::reduced_echelon).polynomials) {
    const u32 a = elements[leads.find(f.lead())];
    elements_[a] = std::move(f);
  }
}

u64 PlainRun::sugar_of(const Polynomial& f) const {
  u64 sugar = ring_.monoid.degree(f.lead());
  for (size_t j = 0; j < f.length(); ++j)
    sugar = std::max(sugar, ring_.monoid.degree(f.monomial(j)));
  return sugar;
}

void PlainRun::add_known(const Polynomials& basis) {
  Poller poller;
  for (Polynomial& f : minimalise(ring_.monoid, basis)) {
    const bool graded = ring_.monoid.order().graded;
    pairs_.add_known(f.lead(), graded ? ring_.monoid.degree(f.lead()) : sugar_of(f));
    poller.step(300 + f.length());
    elements_.push_back(std::move(f));
  }
}

void PlainRun::add_generators(const Polynomials& generators) {
  const Monoid& monoid = ring_.monoid;
  Vec<u64> sugars;
  for (const Polynomial& f : generators) sugars.push_back(sugar_of(f));
  if (!monoid.order().graded) {
    DivisorIndex leads(monoid);
    Poller poller;
    for (const u32 i : by_ascending_lead(monoid, generators)) {
      poller.step(300);
      const Monomial lead = generators[i].lead();
      const u32 r = leads.find(lead);
      if (r == none) {
        leads.add(lead, i);
      } else if (sugars[r] > sugars[i] && !monoid.equal(lead, generators[r].lead())) {
        sugars[i] = sugars[r] + 1;
      }
    }
  }
  for (size_t i = 0; i < generators.size(); ++i) add_generator(generators[i], sugars[i]);
}

void PlainRun::add_generator(Polynomial f, u64 sugar) {
  pairs_.add_generator(f.lead(), sugar);
  ++generators_;
  elements_.push_back(std::move(f));
}

void PlainRun::add_elements(const Polynomials& elements, const Vec<u64>& sugars, u64 settled) {
  divisors_.reset();
  ring_.workspace.spend(2 * elements.size() * (pairs_.minimal().size() + elements.size()));
  WordList leads(ring_.monoid.words());
  Vec<u64> sorted_sugars;
  for (const u32 i : by_ascending_lead(ring_.monoid, elements)) {
    elements_.push_back(elements[i]);
    leads.push(elements[i].lead());
    sorted_sugars.push_back(sugars[i]);
  }
  pairs_.add_elements(leads, sorted_sugars, settled);
  find_stale_elements(elements);
}

Polynomials PlainRun::minimal_elements() const {
  Polynomials minimal;
  for (const u32 element : pairs_.minimal()) minimal.push_back(elements_[element]);
  return minimal;
}

BuiltMatrix PlainRun::skip_round(bool skips_zeros) {
  const DivisorIndex reducers = index_reducers(ring_.monoid, elements_, pairs_.minimal());
  return build_matrix({ring_, elements_, nullptr, skips_zeros}, pairs_.take_least_degree(),
                      [&](Monomial m) { return reducers.find(m); });
}

// Any shortcuts follow the elements, and must go once the matrix is reduced.
BuiltMatrix PlainRun::build_matrix_with_shortcuts(const PairSet::Selection& selection) {
  const DivisorIndex reducers = index_reducers(ring_.monoid, elements_, pairs_.minimal());
  FarMonomials far(ring_, reducers);
  for (const auto [older, newer] : selection.pairs)
    if (older == none) far.look_at(elements_[newer], selection.degree);
  const auto choose = [&](Monomial column) {
    const u32 shortcut = far.shortcut_of(column);
    return shortcut != none ? shortcut : reducers.find(column);
  };
  const auto build = [&] {
    return build_matrix({ring_, elements_, &leftovers_}, selection, choose);
  };
  std::optional<BuiltMatrix> built;
  if (far.try_without_shortcuts([&] { built.emplace(build()); })) return std::move(*built);
  far.add_shortcuts(elements_);
  return build();
}

// Of the multiples that share a leading monomial, one reduces the others.
BuiltMatrix PlainRun::build_matrix(MatrixBuilder builder, const PairSet::Selection& selection,
                                   const MatrixBuilder::Choose& choose) {
  const Monoid& monoid = ring_.monoid;
  ring_.workspace.spend(200 * pairs_.minimal().size() + 10 * elements_.size());
  const Vec<u32> order = by_ascending_lcm(monoid, selection);
  Vec<u32> members;
  Poller poller;
  for (size_t i = 0; i < order.size(); poller.step(300)) {
    const Monomial lcm = selection.lcms[order[i]];
    for (members.clear(); i < order.size() && monoid.equal(selection.lcms[order[i]], lcm); ++i) {
      const auto [older, newer] = selection.pairs[order[i]];
      if (older == none) {
        builder.add_row(newer, lcm);
      } else {
        members.insert(members.end(), {older, newer});
      }
    }
    const auto cost = [&](u32 a) {
      return std::tuple(!pairs_.is_minimal(a), elements_[a].length(), a);
    };
    std::sort(members.begin(), members.end(), [&](u32 a, u32 b) { return cost(a) < cost(b); });
    members.erase(std::unique(members.begin(), members.end()), members.end());
    if (ring_.is_boolean && !monoid.is_squarefree(lcm)) {  // the matrix itself is that reducer
      for (const u32 a : members)
        if (monoid.is_squarefree(elements_[a].lead())) builder.add_row(a, lcm);
      continue;
    }
    if (!members.empty()) builder.add_reducer(members[0], lcm);
    for (size_t m = 1; m < members.size(); ++m) builder.add_row(members[m], lcm);
  }
  return std::move(builder).finish(choose);
}

}  // namespace ssg
