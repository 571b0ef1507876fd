// Sets of points over GF(2) as decision diagrams, and the bases of their ideals in the order lex.
//
// A node has the points `with` where its variable is 1, and those `without` where it is 0. Zero is
// the empty set, and one has all points. docs/boolean.md has the arguments.
#pragma once

#include "boolean/polynomials.hpp"

namespace ssg::boolean {

// The points of the set at which the polynomial vanishes.
Id zeros(Forest& forest, Id f, Id set);

// The set and one more point, which is given by ascending variables and their values.
Id with_point(Forest& forest, Id set, const std::vector<u32>& variables, const u8* values);

// The reduced basis of the polynomials that vanish on the set, as pairs of a lead and an element.
std::vector<std::pair<Id, Id>> vanishing(Forest& forest, Id set);

}  // namespace ssg::boolean
