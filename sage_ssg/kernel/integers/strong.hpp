// Strong Gröbner bases over the integers. docs/rings.md has the definitions.
//
// A ring modulo N is served by the constant N as a generator. The engine of the fields shares only
// its monomials with this one.
#pragma once

#include "rational/lifted.hpp"

namespace ssg {

// The reduced strong basis of the job's system, descending. Each element is the tail of a
// polynomial whose lead is a mere mark. It makes big integers.
Lifted strong_basis(const Gmp& gmp, const Job& job, const IntegerList& coefficients, Tally& tally);

}  // namespace ssg
