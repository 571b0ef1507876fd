#include "basis/reducers.hpp"

#include <numeric>

#include "basis/rounds.hpp"
#include "matrix/attempt.hpp"
#include "matrix/division.hpp"

namespace ssg {
namespace {

// From so many terms on, a reducer's length no longer decides whether it is chosen.
constexpr size_t long_reducer = 16;

// By the exponents of their leads, from the last variable on. A key has a byte for each, and ends
// with the polynomial's number.
void sort_by_last_variables(const Monoid& monoid, const Polynomials& polynomials,
                            std::span<u32> chosen) {
  WordList keys((monoid.variables() + 7) / 8 + 1);
  keys.resize(chosen.size());
  for (size_t i = 0; i < chosen.size(); ++i) {
    monoid.for_each_power(polynomials[chosen[i]].lead(), [&](u32 v, u64 e) {
      keys[i][keys.words() - 2 - v / 8] |= std::min<u64>(e, 255) << v % 8 * 8;
    });
    keys[i][keys.words() - 1] = chosen[i];
  }
  const Vec<u32> order = sorted_indices(chosen.size(), [&](u32 a, u32 b) {
    return std::lexicographical_compare(keys[a], keys[a + 1], keys[b], keys[b + 1]);
  });
  for (size_t i = 0; i < chosen.size(); ++i) chosen[i] = u32(keys[order[i]][keys.words() - 1]);
}

}  // namespace

Vec<u32> by_ascending_lead(const Monoid& monoid, const Polynomials& polynomials) {
  return sorted_indices(polynomials.size(), [&](u32 a, u32 b) {
    const Monomial first = polynomials[a].lead(), second = polynomials[b].lead();
    return monoid.equal(first, second) ? a < b
                                       : monoid.less(first, second) == !monoid.order().corner;
  });
}

DivisorIndex index_reducers(const Monoid& monoid, const Polynomials& polynomials, Vec<u32> chosen) {
  // Very short reducers make small matrices. Otherwise the multiplier should hold as much of the
  // last variables as it can: such multiples leave the staircase least, and share more columns.
  const size_t longest = monoid.order().graded ? long_reducer : size_t{none};
  const auto bulk = [&](u32 a) { return std::min(polynomials[a].length(), longest); };
  Vec<u64> ranks(chosen.size());
  std::ranges::transform(chosen, ranks.begin(), [&](u32 a) { return u64{bulk(a)} << 32 | a; });
  std::ranges::sort(ranks);
  std::ranges::transform(ranks, chosen.begin(), [](u64 rank) { return u32(rank); });
  const std::span long_ones(std::ranges::find(chosen, longest, bulk), chosen.end());
  if (long_ones.size() > 1) sort_by_last_variables(monoid, polynomials, long_ones);
  DivisorIndex index(monoid);
  index.add_all(chosen, [&](u32 i) { return polynomials[i].lead(); });
  return index;
}

Polynomials reduce_tails(Ring ring, const Polynomials& polynomials, size_t divisors,
                         const Multiples& multiples) {
  if (multiples.sources.empty()) return {};
  Vec<u32> chosen(divisors);
  std::iota(chosen.begin(), chosen.end(), 0);
  const DivisorIndex reducers = index_reducers(ring.monoid, polynomials, std::move(chosen));
  Polynomials divided;
  const auto divide = [&] {
    const Division::Choose choose = [&](Monomial m) {
      const u32 r = reducers.find(m);
      return r == none ? nullptr : &polynomials[r];
    };
    Division division(ring);
    for (size_t i = 0; i < multiples.sources.size(); ++i) {
      division.add_tail(polynomials[multiples.sources[i]], multiples.leads[i]);
      divided.push_back(division.take_tail(multiples.leads[i], choose));
    }
  };
  if (Division::is_possible(ring.workspace) && mean_length(polynomials) <= short_tail &&
      attempt(ring.workspace, division_allowance(multiples.sources.size()), divide))
    return divided;
  MatrixBuilder builder(ring, polynomials);
  for (size_t i = 0; i < multiples.sources.size(); ++i)
    builder.add_row(multiples.sources[i], multiples.leads[i]);
  BuiltMatrix built = std::move(builder).finish([&](Monomial m) { return reducers.find(m); });
  return Reduction(ring, built).run(Goal::tails).polynomials;
}

Polynomials reduce_tails(Ring ring, Polynomials divisors, const Polynomials& targets) {
  const size_t count = divisors.size();
  Multiples rows{{}, WordList(ring.monoid.words())};
  for (const Polynomial& f : targets)
    rows.sources.push_back(u32(divisors.size())), rows.leads.push(f.lead()), divisors.push_back(f);
  return reduce_tails(ring, divisors, count, rows);
}

Polynomials minimalise(const Monoid& monoid, const Polynomials& basis) {
  DivisorIndex leads(monoid);
  Polynomials minimal;
  Poller poller;
  for (const u32 i : by_ascending_lead(monoid, basis)) {
    poller.step(300);
    if (leads.find(basis[i].lead()) != none) continue;
    leads.add(basis[i].lead(), i);
    minimal.push_back(basis[i]);
  }
  return minimal;
}

Polynomials interreduce(Ring ring, const Polynomials& basis) {
  const Polynomials minimal = minimalise(ring.monoid, basis);
  Multiples all{{}, WordList(ring.monoid.words())};
  for (u32 i = u32(minimal.size()); i--;) {
    all.sources.push_back(i);
    all.leads.push(minimal[i].lead());
  }
  return reduce_tails(ring, minimal, minimal.size(), all);
}

}  // namespace ssg
