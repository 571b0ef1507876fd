// The minimal polynomial of a variable in the quotient, and the other variables in its powers.
#pragma once

#include "orders/quotient.hpp"

namespace ssg {

// Polynomials in the variable t below `degree`, as rows that descend from t^(degree - 1).
struct Univariate {
  size_t degree;
  Buffer top;  // t^degree, which no lower degree has a row for
  // One for each variable if the degree is that of the ideal ("shape position"), and otherwise
  // none.
  Vec<Buffer> variables;
};

// No step rests on chance, and any field will do. With D standard monomials, N of which t takes out
// of the staircase, it costs about N D^2 multiplications and keeps N D elements.
Univariate in_powers_of(Quotient& quotient, u32 variable);

}  // namespace ssg
