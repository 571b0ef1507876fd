// Term orders as weight matrices, and the orders that the routes derive from a given one.
#pragma once

#include <utility>
#include <vector>

#include "base/types.hpp"

namespace ssg {

// The nonzero weights of one row, as (variable, weight).
using WeightRow = std::vector<std::pair<u32, i64>>;

struct Order {
  std::vector<WeightRow> rows;  // of a global order; the first that differs decides
  std::vector<i64> degrees;     // of the variables
  bool graded = false;          // whether a greater degree means a greater monomial

  Order() = default;
  Order(std::vector<WeightRow> rows, std::vector<i64> degrees);
  size_t variables() const { return degrees.size(); }
};

// Degree first, then reverse lexicographic.
Order reverse_lexicographic(const std::vector<i64>& degrees);

// Degree first, then as `order`. A homogeneous polynomial keeps its leading monomial.
Order with_degree_first(const Order& order);

// With a new last variable of degree one: degree first, then as `order`.
Order homogenised(const Order& order);

// With two new last variables of degree zero, which let cofactors ride along. The first marks the
// terms of the polynomial itself, which are above all others. The second's exponent is the number
// of the generator whose cofactor holds the term.
Order with_cofactors(const Order& order);

}  // namespace ssg
