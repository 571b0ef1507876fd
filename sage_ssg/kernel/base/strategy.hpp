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

}  // namespace ssg::strategy
