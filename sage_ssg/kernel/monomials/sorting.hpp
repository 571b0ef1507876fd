// Sorts many monomials, with hardly any comparisons.
#pragma once

#include "monomials/monoid.hpp"

namespace ssg {

// The numbers of so many distinct monomials, which lie one after another, from the greatest down.
Vec<u32> descending(const Monoid& monoid, Monomial first, size_t count);

}  // namespace ssg
