// Change of order in dimension zero.
#pragma once

#include "orders/quotient.hpp"

namespace ssg {

// A reduced basis: the standard monomials, descending, and for each leading monomial, descending,
// the coefficients of the standard monomials below it.
struct Converted {
  std::shared_ptr<Support> support;
  Vec<Buffer> rows;
};

// The method of Faugère, Gianni, Lazard and Mora, with many monomials tested at once.
Converted convert_generally(Quotient& quotient, const Monoid& target);

// The reduced basis in the target's order. `route` gets the name of the method.
Polynomials fglm(Workspace& workspace, TableMaker& maker, std::shared_ptr<const Monoid> target,
                 std::string& route);

}  // namespace ssg
