// Sorts many monomials, with hardly any comparisons.
#pragma once

#include "monomials/table.hpp"

namespace ssg {

// The numbers of the table's monomials, from the greatest to the least.
Vec<u32> descending(const Monoid& monoid, const MonomialTable& table);

}  // namespace ssg
