// Term orders as weight matrices, and the orders that the routes derive from a given one.
#pragma once

#include <utility>
#include <vector>

#include "base/types.hpp"

namespace ssg {

// The nonzero weights of one row, as (variable, weight).
using WeightRow = std::vector<std::pair<u32, i64>>;

// One vector of a free module's basis. Its `shift` adds to the degree of each of its terms.
struct Position {
  u64 shift = 0;
  u32 block = 0;
  bool operator==(const Position&) const = default;
};

// An order on the monomials of a ring, or on the terms of a free module over it.
struct Order {
  // A row may have one of these in place of variables. It compares positions, or their blocks.
  static constexpr u32 by_position = none - 1, by_block = none - 2;

  std::vector<WeightRow> rows;      // of a global order; the first that differs decides
  std::vector<i64> degrees;         // of the variables
  std::vector<Position> positions;  // none for a ring, which needs no room for a position
  // The first row is by_block, and only block 1 is computed with. The terms of block 0 ride along
  // as cofactors, and those of block 2 only name a row.
  bool has_cofactors = false;
  // Unless it is zero, the order is local: its first row, the degree, is reversed. Terms of this
  // degree and more count as zero, so that divisions end.
  u64 corner = 0;
  bool graded = false;  // whether, cofactors apart, a greater degree means a greater monomial

  Order() = default;
  Order(std::vector<WeightRow> rows, std::vector<i64> degrees, std::vector<Position> positions = {},
        bool has_cofactors = false, u64 corner = 0);
  bool operator==(const Order&) const = default;
  size_t variables() const { return degrees.size(); }
  bool is_module() const { return !positions.empty(); }
};

// Degree first, then the position, then reverse lexicographic.
Order reverse_lexicographic(const std::vector<i64>& degrees,
                            const std::vector<Position>& positions = {});

// Degree first, then as `order`. A homogeneous polynomial keeps its leading monomial.
Order with_degree_first(const Order& order);

// With a new last variable of degree one: degree first, then as `order`.
Order homogenised(const Order& order);

// With so many new last variables of degree one, which break ties by lex.
Order with_parameters(Order order, size_t count);

// The order that a module's has within each position.
Order without_positions(const Order& order);

}  // namespace ssg
