// Sets of variables that hold no generator of a monomial ideal.
#pragma once

#include <vector>

#include "base/types.hpp"

namespace ssg {

// The variables of each generator, none of which is 1.
using Supports = std::vector<std::vector<u32>>;

// A largest such set, ascending. Its size is the dimension of the quotient. Of several, it is the
// first that a search finds which would rather give up an early variable than a late one.
std::vector<u32> largest_independent_set(Supports supports, size_t variables);

}  // namespace ssg
