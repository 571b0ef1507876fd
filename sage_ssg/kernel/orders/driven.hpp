// Change of order in any dimension, by plain rounds that know how many elements each degree has.
#pragma once

#include "basis/system.hpp"
#include "monomials/hilbert.hpp"

namespace ssg {

Numerator hilbert_numerator(const Monoid& monoid, const Polynomials& basis);

// A Gröbner basis in `order`, not reduced, from the reduced basis in a graded order. That basis,
// homogenised, generates an ideal with the Hilbert series of its own leading monomials (Traverso).
// It ends at once, with no basis, if `is_overtaken` says so between two rounds.
Basis hilbert_driven(Workspace& workspace, const Basis& graded, const Order& order,
                     const std::function<bool()>& is_overtaken);

}  // namespace ssg
