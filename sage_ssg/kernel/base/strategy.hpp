// Every automatic choice of a route. Each rests on what the run has observed, and none on the
// clock. Only the count of batches depends on the threads. docs/architecture.md gives the
// measurements behind the constants.
#pragma once

#include <algorithm>

#include "base/types.hpp"

namespace ssg::strategy {

// The signature basis after a round. An element is minimal if no other's leading monomial divides
// its own; its degree fell if it is below its signature's.
struct Growth {
  size_t elements = 0, minimal = 0;
  size_t added = 0, reducers = 0;  // of this round
  bool fell = false;               // in any round
};

// Signatures spare the reductions to zero, but keep elements whose leading monomials add nothing.
// Plain rounds take over once those have piled up, or sooner if degrees fall and the rounds grow
// while yielding little. And the reducers that signatures allow may form long chains: for a small
// basis that is nearly complete, these cost more than reducing all its pairs.
inline bool signatures_stopped_paying(const Growth& before, const Growth& now) {
  if (now.elements > 3 * now.minimal + 8) return true;
  const size_t long_chains = now.elements * (20 + now.elements / 8) + 1000;
  if (now.reducers > long_chains && now.added <= before.added) return true;
  const bool yields_little = 3 * now.minimal < 3 * before.minimal + now.added;
  return now.fell && yields_little && now.added > std::max<size_t>(before.added, 16);
}

// Each element that falls have made redundant must still be reduced to zero. Once they are most,
// it is cheaper to start again from the others and the generators.
inline bool restart_pays(size_t elements, size_t minimal) { return elements > 4 * minimal + 32; }
// A new start also leaves the low elements reduced, on one support for each degree, which cheapens
// all later rounds. So it is made whenever the work that is repeated stays small.
inline bool restart_is_cheap(u64 repeated_work, u64 work) { return 6 * repeated_work < work; }

// After such a plain round the basis is probably complete, and the last degrees share one matrix.
inline bool is_idle(size_t added, size_t zeros) { return zeros >= 32 * (added + 1); }

// The pair of two monomials gives zero, and is looked at only to exclude other pairs. That does not
// pay if there are few others.
inline bool monomials_stay_apart(size_t monomials, size_t elements) {
  return 4 * monomials > 3 * elements + 256;
}

// Such a generator may have monomials that are better reduced by shortcuts. Its round is tried as
// any other, with about the work that those would take.
inline bool is_sparse_and_high(size_t length, u64 degree) { return degree >= 8 && length < degree; }
inline u64 shortcuts_work(size_t monomials, u64 halvings, u64 work_so_far) {
  return (3 + monomials) * work_so_far + 8000 * halvings;
}

// Whether to square a normal form of so many terms, or to multiply it by so many variables in turn.
inline bool squaring_pays(size_t terms, u64 steps) { return terms <= 4 * steps + 16; }

// From so many terms on, a reducer's length no longer decides whether it is chosen.
inline constexpr size_t long_reducer = 16;

// How many times more a reducer costs in lanes than in a lone row. `unbatched` is the share of the
// reducers' terms that need a pass over the lanes of their own.
inline double lanes_cost(size_t lanes, size_t sum_bytes, double unbatched) {
  const double cell = double(64 + lanes * sum_bytes) / double(64 + sum_bytes);
  return std::max(1.0, cell * (0.6 + 1.2 * unbatched));
}

// The way to an order that is not graded may go by any degrees. The weights of its blocks serve if
// more terms are of top degree by them than by ones: the generators are then nearer to homogeneous.
inline bool weights_suit(size_t top_terms, size_t top_terms_by_ones) {
  return top_terms > top_terms_by_ones;
}

// In an order that is not graded, plain rounds in that very order get a try before and during the
// run in a graded order, and before the change of order. These are their allowances of work.
inline u64 first_direct_allowance(size_t terms, size_t generators) {
  return 400'000 + 100 * u64{terms} + 20'000 * u64{generators};
}
inline u64 direct_allowance(u64 other_work) { return other_work / 12; }
// A try is repeated once its allowance has grown so many times.
inline constexpr u64 direct_growth = 4;
inline u64 fglm_work(size_t dimension) { return u64{dimension} * dimension * dimension / 32; }

// Over the rationals, exact arithmetic gets the first try. Lifting would build or replay each
// matrix at least three times, so the arithmetic may cost as much as the rest of the work. A proof
// takes no shortcuts: it would go through every degree of such a generator, with more primes for
// each.
inline u64 exact_allowance(u64 other_work, u64 far_degree) {
  const u64 degree = std::min<u64>(far_degree, 4096);
  return (400'000 + other_work) * (1 + degree * degree / 64);
}
inline constexpr size_t exact_bytes = size_t{1} << 28;  // of long numbers

// A proof lifts every round's polynomials, and in a direct run their coefficients may double from
// round to round. So a change of order gets a try too, with about the work that the batches of
// primes have cost, once there are this many and whenever they have doubled.
inline constexpr size_t swollen_batches = 4;
inline u64 indirect_allowance(u64 direct_work, size_t batches) {
  return batches * (3 * direct_work + 100'000 * batches);
}

// They may also double in the rounds after a degree has fallen, but not among homogenised
// generators. Those get a try if half the batches would have sufficed for everything else.
inline u64 homogenised_allowance(u64 work, size_t batches) { return batches * work / 4; }

// FGLM keeps dense vectors of the ideal's degree. That pays for a large degree only if the basis
// is dense as well; otherwise the Hilbert series drives the change of order.
inline size_t fglm_limit(size_t terms) { return std::clamp<size_t>(terms / 16, 4096, 1 << 20); }

}  // namespace ssg::strategy
