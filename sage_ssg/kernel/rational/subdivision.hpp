// Isolates real roots by Descartes' rule of signs, halving intervals in Bernstein's basis.
#pragma once

#include <string>

#include "rational/integer.hpp"

namespace ssg {

// An open part of the unit interval.
struct Subinterval {
  std::string halves;  // '0' for each step into a left half, and '1' into a right one
  bool has_one_root;   // and none at its ends; otherwise the precision did not tell
};

// Parts of the unit interval outside which a squarefree polynomial has no root. Each is a half or
// less. The integers are within one of its coefficients in Bernstein's basis, times a constant.
// Numbers are cut to about `precision` bits for every eight changes of sign, with a bound on the
// error, so a part whose signs are in doubt is returned undecided.
std::vector<Subinterval> subdivide(const IntegerList& coefficients, size_t precision);

}  // namespace ssg
