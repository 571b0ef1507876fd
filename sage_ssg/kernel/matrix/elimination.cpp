#include "matrix/elimination.hpp"

#include <mutex>
#include <span>
#include <thread>

#include "matrix/groups.hpp"
#include "matrix/pivots.hpp"

namespace ssg {
namespace {

template <class Rows>
constexpr bool is_lone = std::is_same_v<Rows, LoneRow&>;

class Elimination {
 public:
  Elimination(const Field& field, const Matrix& matrix, const Sources& sources)
      : groups(field, matrix), field_(field), matrix_(matrix), sources_(sources) {}

  // Loads rows, and clears every column that has a reducer which they may take.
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
          groups.reduce(accumulators, edges[g], edges[g + 1], fill),
          [&](size_t i) { return std::pair(u32(edges[g] + i), matrix_.rows[edges[g] + i].lead); });
    });
    return result(std::move(blocks), matrix_.rows.size());
  }

  // A group of rows takes the pivots of the groups before it as they appear, and then adds its own.
  // load(lanes, begin, end) brings the rows.
  template <class Load>
  Eliminated echelon(Goal goal, size_t rank, Load&& load) {
    const Vec<size_t> edges = groups.split(matrix_.rows.size());
    Vec<Pivots> pivots(edges.size() - 1);
    std::atomic<size_t> finished{0}, found{0};
    size_t rows_reduced = 0;
    // The finished groups that have pivots, and how many of them come before each group.
    Vec<u32> fruitful(pivots.size()), fruitful_before(edges.size());
    const auto take_pivots = [&](auto& lanes, size_t begin, size_t end) {
      while (begin < end && found < rank) {
        for (; finished <= begin && found < rank; checkpoint()) std::this_thread::yield();
        if (found >= rank) return;
        size_t i = fruitful_before[begin];
        begin = std::min(end, finished.load());
        for (; i < fruitful_before[begin]; ++i) pivots[fruitful[i]].reduce(lanes);
      }
    };
    groups.for_each(pivots.size(), [&](Accumulators& accumulators, size_t g) {
      if (found >= rank) return;
      Pivots& own = pivots[g];
      size_t next = edges[g];
      const auto add = [&](Panel panel) {
        const size_t first = std::exchange(next, next + panel.rows);
        if (found < rank) own.add(triangulate(field_, std::move(panel), first));
      };
      // Lone rows leave the pivots that they would have to wait for to a second turn.
      const size_t ready = finished;
      Vec<Panel> waiting;
      bool waits = false;
      const auto second_turn = [&] {
        for (const Panel& panel : std::exchange(waiting, {})) {
          LoneRow& row = accumulators.lone_row();
          row.load(nullptr, panel, 0, 1);
          take_pivots(row, ready, g);
          own.reduce(row);
          add(row.unload());
        }
      };
      const auto fill = [&](auto& lanes, size_t begin, size_t end) {
        waits = is_lone<decltype(lanes)> && ready < g;
        load(lanes, begin, end);
        take_pivots(lanes, 0, waits ? ready : g);
        if (!waits) second_turn(), own.reduce(lanes);
      };
      groups.reduce(accumulators, edges[g], edges[g + 1], fill, [&](Panel panel) {
        waits ? waiting.push_back(std::move(panel)) : add(std::move(panel));
      });
      second_turn();
      if (found >= rank) return;
      rows_reduced = edges[g + 1];
      if (own.size()) fruitful[fruitful_before[g]] = u32(g);
      fruitful_before[g + 1] = fruitful_before[g] + (own.size() > 0);
      found += own.size();
      finished = g + 1;
    });
    std::erase_if(pivots, [](const Pivots& group) { return group.size() == 0; });
    Vec<Vec<Block>> blocks(pivots.size());
    if (goal == Goal::reduced_echelon) {
      groups.for_each(pivots.size(), [&](Accumulators& accumulators, size_t g) {
        blocks[g] = substitute_back(accumulators, std::span(pivots).subspan(g));
      });
    } else {
      for (size_t g = 0; g < pivots.size(); ++g) blocks[g] = std::move(pivots[g].blocks);
    }
    return result(std::move(blocks), rows_reduced);
  }

  std::span<const Line> rows(size_t begin, size_t end) const {
    return std::span(matrix_.rows).subspan(begin, end - begin);
  }

  const ReducerMap& reducer_map() {
    const std::lock_guard lock(mutex_);
    return map_ ? *map_ : map_.emplace(matrix_.reducers, matrix_.columns);
  }

  Groups groups;

 private:
  // The tails of the first group, reduced by its own pivots and all later ones.
  Vec<Block> substitute_back(Accumulators& accumulators, std::span<const Pivots> pivots) {
    const Pivots& own = pivots[0];
    const Vec<Line>& lines = own.schedule.lines;
    const auto fill = [&](auto& lanes, size_t begin, size_t end) {
      for (size_t i = begin; i < end; ++i)
        lanes.load(unsigned(i - begin), lines[i].columns, own.tails[i], lines[i].length);
      for (const Pivots& group : pivots) group.reduce(lanes);
    };
    Vec<u32> origins;
    for (const Block& block : own.blocks)
      origins.insert(origins.end(), block.origins.begin(), block.origins.end());
    return as_blocks(groups.reduce(accumulators, 0, own.size(), fill),
                     [&](size_t i) { return std::pair(origins[i], lines[i].lead); });
  }

  // origin_and_lead(i) describes the i-th row of the panels.
  Vec<Block> as_blocks(Vec<Panel> panels, auto&& origin_and_lead) const {
    Vec<Block> blocks;
    for (size_t i = 0; Panel& panel : panels) {
      const size_t end = i + panel.rows;
      for (Block& block = blocks.emplace_back(rows_of(field_, std::move(panel))); i < end; ++i) {
        const auto [origin, lead] = origin_and_lead(i);
        block.origins.push_back(origin);
        block.leads.push_back(lead);
      }
    }
    return blocks;
  }

  Eliminated result(Vec<Vec<Block>> by_group, size_t rows_reduced) const {
    Vec<Block> blocks;
    for (Vec<Block>& group : by_group) std::move(group.begin(), group.end(), back_inserter(blocks));
    return {std::move(blocks), groups.multiply_adds(), rows_reduced, groups.sparse()};
  }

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
                     size_t rank) {
  Elimination elimination(field, matrix, sources);
  if (goal == Goal::tails) return elimination.reduce_tails();
  return elimination.echelon(goal, rank, [&](auto& lanes, size_t begin, size_t end) {
    elimination.load_reduced(lanes, elimination.rows(begin, end), true);
  });
}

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
  return elimination.echelon(
      Goal::echelon, reduced.size() + 1, [&](auto& lanes, size_t begin, size_t end) {
        load_panels(lanes, std::span(reduced).subspan(begin, end - begin), panels);
      });
}

}  // namespace ssg
