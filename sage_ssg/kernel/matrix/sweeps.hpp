// The action of a matrix's reducers on its rows.
#pragma once

#include <mutex>
#include <span>

#include "matrix/elimination.hpp"
#include "matrix/groups.hpp"

namespace ssg {

// The reducers ascend by lead, and each tail lies to the right of its lead. So one sweep from left
// to right clears all their columns, and no cleared column is filled again. A line stands for
// -lead + tail: adding c times it to a row with c in that column clears the column.
class Sweeps {
 public:
  Sweeps(const Field& field, const Matrix& matrix, const Sources& sources)
      : field(field), matrix(matrix), sources(sources), groups(field, matrix) {}

  // Loads rows into lanes that are zero, and clears every column that has a reducer which they may
  // take. Rows with keys ascend by them, so those that may take a reducer are the last lanes.
  void load_reduced(auto& lanes, std::span<const Line> rows, bool with_leads) {
    for (unsigned l = 0; l < rows.size(); ++l) {
      if (with_leads) lanes.load(l, &rows[l].lead, {field.minus_one()}, 1);
      lanes.load(l, rows[l].columns, {sources[rows[l].source]}, rows[l].length);
    }
    const auto coefficients = [&](const Line& line) { return Slice{sources[line.source]}; };
    const auto first_lane = [&](const Line& reducer) {
      const auto barred = [&](const Line& row) { return !matrix.precedes(reducer.key, row.key); };
      if (reducer.key == none || !barred(rows[0])) return 0u;
      return unsigned(std::partition_point(rows.begin() + 1, rows.end(), barred) - rows.begin());
    };
    if constexpr (is_lone<decltype(lanes)>) {
      lanes.reduce(reducer_map(), coefficients, first_lane);
    } else {
      lanes.reduce(matrix.reducers, coefficients, first_lane);
    }
  }

  // What is left of the rows, in their order.
  Vec<Panel> reduce(std::span<const Line> rows, bool with_leads) {
    const Vec<size_t> edges = groups.split(rows.size());
    Vec<Vec<Panel>> by_group(edges.size() - 1);
    const auto fill = [&](auto& lanes, size_t begin, size_t end) {
      load_reduced(lanes, rows.subspan(begin, end - begin), with_leads);
    };
    // Later rows cost more. If they go first, the threads end together.
    groups.for_each(by_group.size(), [&](Accumulators& accumulators, size_t turn) {
      const size_t g = by_group.size() - 1 - turn;
      by_group[g] = groups.reduce(accumulators, edges[g], edges[g + 1], fill);
    });
    return joined(std::move(by_group));
  }

  const ReducerMap& reducer_map() {
    const std::lock_guard lock(mutex_);
    return map_ ? *map_ : map_.emplace(matrix.reducers, matrix.columns);
  }

  Eliminated result(Vec<Vec<Block>> by_group, size_t rows_reduced) const {
    return {joined(std::move(by_group)), groups.multiply_adds(), rows_reduced, groups.sparse()};
  }

  const Field& field;
  const Matrix& matrix;
  const Sources& sources;
  Groups groups;

 private:
  template <class Item>
  static Vec<Item> joined(Vec<Vec<Item>> lists) {
    if (lists.size() == 1) return std::move(lists[0]);
    Vec<Item> all;
    for (Vec<Item>& list : lists) std::move(list.begin(), list.end(), back_inserter(all));
    return all;
  }

  std::mutex mutex_;
  std::optional<ReducerMap> map_;
};

}  // namespace ssg
