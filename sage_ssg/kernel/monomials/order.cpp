#include "monomials/order.hpp"

#include <algorithm>
#include <stdexcept>

namespace ssg {
namespace {

WeightRow degree_row(const std::vector<i64>& degrees) {
  WeightRow row;
  for (u32 v = 0; v < degrees.size(); ++v) row.emplace_back(v, degrees[v]);
  return row;
}

}  // namespace

Order::Order(std::vector<WeightRow> all_rows, std::vector<i64> weights, std::vector<Position> basis,
             bool cofactors, u64 bound)
    : rows(std::move(all_rows)),
      degrees(std::move(weights)),
      positions(std::move(basis)),
      has_cofactors(cofactors),
      corner(bound) {
  const auto fits = [&](const WeightRow& row) {
    if (row.size() == 1 && (row[0].first == by_position || row[0].first == by_block))
      return is_module();
    return !row.empty() && row.back().first < variables();
  };
  for (WeightRow& row : rows) std::sort(row.begin(), row.end());
  if (rows.size() <= has_cofactors || !std::ranges::all_of(rows, fits) || degrees.empty() ||
      std::ranges::min(degrees) < 1 || (has_cofactors && !is_module()))
    throw std::invalid_argument("an order needs rows in its own variables, and positive degrees");
  graded = !corner && rows[has_cofactors] == degree_row(degrees);
}

Order reverse_lexicographic(const std::vector<i64>& degrees,
                            const std::vector<Position>& positions) {
  std::vector<WeightRow> rows{degree_row(degrees)};
  if (!positions.empty()) rows.push_back({{Order::by_position, 1}});
  for (u32 v = u32(degrees.size()); v--;) rows.push_back({{v, -1}});
  return {rows, degrees, positions};
}

Order with_degree_first(const Order& order) {
  if (order.graded) return order;
  std::vector<WeightRow> rows{degree_row(order.degrees)};
  rows.insert(rows.end(), order.rows.begin(), order.rows.end());
  return {rows, order.degrees, order.positions};
}

Order homogenised(const Order& order) {
  std::vector<i64> degrees = order.degrees;
  degrees.push_back(1);
  std::vector<WeightRow> rows{degree_row(degrees)};
  // Within one degree, less of the new variable means more degree in the others.
  if (order.graded) rows.push_back({{u32(order.variables()), -1}});
  rows.insert(rows.end(), order.rows.begin() + order.graded, order.rows.end());
  return {rows, degrees, order.positions};
}

Order with_parameters(Order order, size_t count) {
  for (; count--; order.degrees.push_back(1)) order.rows.push_back({{u32(order.variables()), 1}});
  return {order.rows, order.degrees, order.positions, order.has_cofactors};
}

Order without_positions(const Order& order) {
  std::vector<WeightRow> rows = order.rows;
  std::erase_if(rows, [](const WeightRow& row) { return row[0].first >= Order::by_block; });
  return {rows, order.degrees};
}

}  // namespace ssg
