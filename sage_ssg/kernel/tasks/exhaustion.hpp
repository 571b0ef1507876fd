// The zeros of polynomials modulo a small prime, by trying every point. See docs/search.md.
#pragma once

#include "base/memory.hpp"
#include "fields/simd/loops.hpp"

namespace ssg {

struct SmallSystem {
  // A coefficient below p, and then the variables in ascending order, each as often as it divides.
  using Term = Vec<u32>;
  using Equation = Vec<Term>;

  unsigned p;  // a prime below 128
  size_t variables;
  Vec<Equation> equations;
};

// The first zeros, up to `limit`, each as one byte for each variable. The last variable changes
// most slowly. It may stop once it has made so many `tries`.
Vec<u8> try_points(const Loops& loops, const SmallSystem& system, size_t limit, double tries);

}  // namespace ssg
