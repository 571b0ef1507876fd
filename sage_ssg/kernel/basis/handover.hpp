// The basis in a graded order: signature rounds, and plain rounds once signatures stop paying.
#pragma once

#include <string>

#include "basis/f4.hpp"

namespace ssg {

struct RoundOptions {
  u64 degree_bound = std::numeric_limits<u64>::max();  // for homogeneous generators only
  bool signatures = true;                // false: plain rounds throughout, in any order
  std::function<bool()> between_rounds;  // true ends the run at once, with what it has
  // The same after each round that added elements. It is given all of them.
  std::function<bool(const Polynomials&)> is_enough;
  // A Gröbner basis in the same monoid, which the generators extend. Not with cofactors.
  Polynomials known = {};
};

struct Rounds {
  Polynomials basis;     // a Gröbner basis, not reduced
  Polynomials syzygies;  // with cofactors: these and Koszul's generate all
  bool handed_over = false;
  std::string route;
};

Rounds run_rounds(Ring ring, const Polynomials& generators, const RoundOptions& options);

}  // namespace ssg
