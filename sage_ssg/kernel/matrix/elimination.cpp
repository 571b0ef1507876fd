#include "matrix/elimination.hpp"

#include <mutex>
#include <span>

#include "matrix/combinations.hpp"

namespace ssg {
namespace {

// The rows of one matrix, and the reducers that act on them.
//
// The reducers ascend by lead, and each tail lies to the right of its lead. So one sweep from left
// to right clears all their columns, and no cleared column is filled again. A line stands for
// -lead + tail: adding c times it to a row with c in that column clears the column.
class Elimination {
 public:
  Elimination(const Field& field, const Matrix& matrix, const Sources& sources)
      : groups(field, matrix), field_(field), matrix_(matrix), sources_(sources) {}

  // Loads rows into lanes that are zero, and clears every column that has a reducer which they may
  // take. Rows with keys ascend by them, so those that may take a reducer are the last lanes.
  void load_reduced(auto& lanes, std::span<const Line> rows, bool with_leads) {
    for (unsigned l = 0; l < rows.size(); ++l) {
      if (with_leads) lanes.load(l, &rows[l].lead, {field_.minus_one()}, 1);
      lanes.load(l, rows[l].columns, {sources_[rows[l].source]}, rows[l].length);
    }
    const auto coefficients = [&](const Line& line) { return Slice{sources_[line.source]}; };
    const auto first_lane = [&](const Line& reducer) {
      const auto barred = [&](const Line& row) { return !matrix_.precedes(reducer.key, row.key); };
      if (reducer.key == none || !barred(rows[0])) return 0u;
      return unsigned(std::partition_point(rows.begin() + 1, rows.end(), barred) - rows.begin());
    };
    if constexpr (is_lone<decltype(lanes)>) {
      lanes.reduce(reducer_map(), coefficients, first_lane);
    } else {
      lanes.reduce(matrix_.reducers, coefficients, first_lane);
    }
  }

  Eliminated reduce_tails() {
    const Vec<size_t> edges = groups.split(matrix_.rows.size());
    Vec<Vec<Block>> blocks(edges.size() - 1);
    groups.for_each(blocks.size(), [&](Accumulators& accumulators, size_t g) {
      const auto fill = [&](auto& lanes, size_t begin, size_t end) {
        load_reduced(lanes, rows(begin, end), false);
      };
      blocks[g] = as_blocks(
          field_, groups.reduce(accumulators, edges[g], edges[g + 1], fill),
          [&](size_t i) { return std::pair(u32(edges[g] + i), matrix_.rows[edges[g] + i].lead); });
    });
    return result(std::move(blocks), matrix_.rows.size());
  }

  // Returns nothing if random combinations were given up. Their pivots are dense, and would make
  // every later row dense too.
  std::optional<Eliminated> echelon(Goal goal, size_t rank, std::optional<u64> seed) {
    Echelon echelon(field_, matrix_, groups, rank);
    const size_t count = matrix_.rows.size();
    const auto load = [&](auto& lanes, size_t begin, size_t end) {
      load_reduced(lanes, rows(begin, end), true);
    };
    // Only the reduced echelon form depends on nothing but the span of the rows.
    std::optional<Combinations> combinations;
    if (seed && goal == Goal::reduced_echelon && field_.random_digits.count &&
        count > field_.max_lanes)
      combinations.emplace(field_, matrix_, sources_, groups, echelon, *seed);
    const size_t done = echelon.add(groups.split(count), load, [&](size_t end, const Yield& yield) {
      return !combinations || !combinations->would_pay(end, yield);
    });
    if (done == count || echelon.complete())
      return result(echelon.take(goal == Goal::reduced_echelon), done);
    if (!combinations->add(done)) return std::nullopt;
    Eliminated eliminated = result(echelon.take(true), count);
    for (u32 next = 0; Block& block : eliminated.blocks)
      for (u32& origin : block.origins) origin = next++;
    return eliminated;
  }

  std::span<const Line> rows(size_t begin, size_t end) const {
    return std::span(matrix_.rows).subspan(begin, end - begin);
  }

  const ReducerMap& reducer_map() {
    const std::lock_guard lock(mutex_);
    return map_ ? *map_ : map_.emplace(matrix_.reducers, matrix_.columns);
  }

  Eliminated result(Vec<Vec<Block>> by_group, size_t rows_reduced) const {
    Vec<Block> blocks;
    for (Vec<Block>& group : by_group) std::move(group.begin(), group.end(), back_inserter(blocks));
    return {std::move(blocks), groups.multiply_adds(), rows_reduced, groups.sparse()};
  }

  Groups groups;

 private:
  const Field& field_;
  const Matrix& matrix_;
  const Sources& sources_;
  std::mutex mutex_;
  std::optional<ReducerMap> map_;
};

// A row that the reducers are done with, and where its entries are.
struct Reduced {
  Line line;
  u32 panel, lane;
};

void load_panels(auto& lanes, std::span<const Reduced> rows, const Vec<Panel>& panels) {
  // The rows that come from one panel are neighbours there.
  const Vec<u32> order = sorted_indices(rows.size(), [&](u32 a, u32 b) {
    return std::pair(rows[a].panel, a) < std::pair(rows[b].panel, b);
  });
  for (size_t begin = 0, end = 0; begin < order.size(); begin = end) {
    const Reduced& first = rows[order[begin]];
    while (end < order.size() && rows[order[end]].panel == first.panel) ++end;
    lanes.load(&order[begin], panels[first.panel], first.lane, end - begin);
  }
}

}  // namespace

Eliminated eliminate(const Field& field, const Matrix& matrix, const Sources& sources, Goal goal,
                     size_t rank, std::optional<u64> seed) {
  Elimination elimination(field, matrix, sources);
  if (goal == Goal::tails) return elimination.reduce_tails();
  std::optional<Eliminated> eliminated = elimination.echelon(goal, rank, seed);
  if (!eliminated) eliminated = elimination.echelon(goal, rank, std::nullopt);
  return std::move(*eliminated);
}

// The reducers act first, on the rows and then on each wave of reducers that join them. A column
// that is left in a row, and has a reducer, is one whose reducer the row was barred from. No
// reducer is looked at twice, so the waves end. Only then is the order of all rows known.
Eliminated eliminate_by_keys(const Field& field, Matrix& matrix, const Sources& sources,
                             const std::function<bool(const Line&)>& joins) {
  Elimination elimination(field, matrix, sources);
  const auto by_key = [&](const Line& a, const Line& b) { return matrix.precedes(a.key, b.key); };
  Vec<const Line*> unmet = elimination.reducer_map().at;
  Vec<Panel> panels;
  Vec<Reduced> reduced;
  for (Vec<Line> pending = matrix.rows; !pending.empty(); sort(pending, by_key)) {
    const Vec<size_t> edges = elimination.groups.split(pending.size());
    Vec<Vec<Panel>> by_group(edges.size() - 1);
    const auto fill = [&](auto& lanes, size_t begin, size_t end) {
      elimination.load_reduced(lanes, std::span(pending).subspan(begin, end - begin), true);
    };
    elimination.groups.for_each(by_group.size(), [&](Accumulators& accumulators, size_t g) {
      by_group[g] = elimination.groups.reduce(accumulators, edges[g], edges[g + 1], fill);
    });
    const size_t first = panels.size();
    for (Vec<Panel>& group : by_group) std::move(group.begin(), group.end(), back_inserter(panels));
    for (size_t s = first, i = 0; s < panels.size(); ++s)
      for (u32 lane = 0; lane < panels[s].rows; ++lane)
        reduced.push_back({pending[i++], u32(s), lane});
    pending.clear();
    for (size_t s = first; s < panels.size(); ++s, checkpoint())
      for (const u32 column : panels[s].columns)
        if (const Line* reducer = std::exchange(unmet[column], nullptr); reducer && joins(*reducer))
          pending.push_back(*reducer);
  }
  sort(reduced, [&](const Reduced& a, const Reduced& b) { return by_key(a.line, b.line); });
  matrix.rows.clear();
  for (const Reduced& row : reduced) matrix.rows.push_back(row.line);
  Echelon echelon(field, matrix, elimination.groups, reduced.size());
  const auto load = [&](auto& lanes, size_t begin, size_t end) {
    load_panels(lanes, std::span(reduced).subspan(begin, end - begin), panels);
  };
  echelon.add(elimination.groups.split(reduced.size()), load,
              [](size_t, const Yield&) { return true; });
  return elimination.result(echelon.take(false), reduced.size());
}

}  // namespace ssg
