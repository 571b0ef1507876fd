#include "monomials/order.hpp"

#include <algorithm>

namespace ssg {
namespace {

WeightRow degree_row(const std::vector<i64>& degrees) {
  WeightRow row;
  for (u32 v = 0; v < degrees.size(); ++v) row.emplace_back(v, degrees[v]);
  return row;
}

}  // namespace

Order::Order(std::vector<WeightRow> all_rows, std::vector<i64> weights)
    : rows(std::move(all_rows)), degrees(std::move(weights)) {
  for (WeightRow& row : rows) std::sort(row.begin(), row.end());
  graded = rows.front() == degree_row(degrees);
}

Order reverse_lexicographic(const std::vector<i64>& degrees) {
  std::vector<WeightRow> rows{degree_row(degrees)};
  for (u32 v = u32(degrees.size()); v--;) rows.push_back({{v, -1}});
  return {rows, degrees};
}

Order with_degree_first(const Order& order) {
  if (order.graded) return order;
  std::vector<WeightRow> rows{degree_row(order.degrees)};
  rows.insert(rows.end(), order.rows.begin(), order.rows.end());
  return {rows, order.degrees};
}

Order homogenised(const Order& order) {
  std::vector<i64> degrees = order.degrees;
  degrees.push_back(1);
  std::vector<WeightRow> rows{degree_row(degrees)};
  // Within one degree, less of the new variable means more degree in the others.
  if (order.graded) rows.push_back({{u32(order.variables()), -1}});
  rows.insert(rows.end(), order.rows.begin() + order.graded, order.rows.end());
  return {rows, degrees};
}

Order with_cofactors(const Order& order) {
  const u32 mark = u32(order.variables());
  Order result = order;
  result.rows.insert(result.rows.begin(), WeightRow{{mark, 1}});
  result.rows.push_back({{mark + 1, 1}});
  result.degrees.resize(mark + 2, 0);
  return result;
}

}  // namespace ssg
