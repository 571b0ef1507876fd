#include "matrix/elimination.hpp"

#include <bit>
#include <optional>
#include <span>
#include <thread>

#include "matrix/pivots.hpp"

namespace ssg {
namespace {

class Elimination {
 public:
  Elimination(const Field& field, const Matrix& matrix, const Sources& sources)
      : field_(field), matrix_(matrix), sources_(sources) {
    size_t terms = 0;
    for (const Line& line : matrix.reducers.lines) terms += line.length + 20;
    const size_t rows = matrix.rows.size(), free = matrix.columns - matrix.reducers.lines.size();
    threads_ =
        threads_for((terms + rows * free) * (rows + field.min_lanes) * field.sum_bits / 2048);
    lanes_.resize(threads_);
  }

  // Puts rows into lanes, and clears every column that has a reducer which they may take.
  void load_reduced(Lanes& lanes, std::span<const Line> rows, bool with_leads) const {
    lanes.start(rows.size());
    for (unsigned l = 0; l < rows.size(); ++l) {
      if (with_leads) lanes.load(l, &rows[l].lead, {field_.minus_one()}, 1);
      lanes.load(l, rows[l].columns, {sources_[rows[l].source]}, rows[l].length);
    }
    const auto first_lane = [&](const Line& reducer) {
      const auto barred = [&](const Line& row) { return !matrix_.precedes(reducer.key, row.key); };
      if (reducer.key == none || !barred(rows[0])) return 0u;
      return unsigned(std::partition_point(rows.begin(), rows.end(), barred) - rows.begin());
    };
    lanes.reduce(
        matrix_.reducers, [&](const Line& line) { return Slice{sources_[line.source]}; },
        first_lane);
  }

  // Where each group of rows that share lanes begins, and the end.
  Vec<size_t> split(size_t rows) const {
    size_t width = field_.max_lanes;
    while (width > field_.min_lanes && rows < width * (threads_ - 1) + width / 2) width /= 2;
    Vec<size_t> edges{0};
    for (size_t left = rows; left;) {
      // Two narrow groups beat a wide one that is little more than half full.
      size_t size = std::min(left, width);
      const size_t power = std::bit_floor(size);
      if (power >= 2 * field_.min_lanes && size - power <= power / 4) size = power;
      edges.push_back(edges.back() + size);
      left -= size;
    }
    return edges;
  }

  template <class Task>
  void for_each_group(size_t groups, Task&& task) {
    parallel_for(threads_, groups, [&](unsigned thread, size_t group) {
      if (!lanes_[thread]) lanes_[thread].emplace(field_, matrix_.columns, field_.max_lanes);
      task(*lanes_[thread], group);
    });
  }

  Eliminated reduce_tails() {
    const Vec<size_t> edges = split(matrix_.rows.size());
    Vec<Block> blocks(edges.size() - 1);
    for_each_group(blocks.size(), [&](Lanes& lanes, size_t g) {
      load_reduced(lanes, rows(edges[g], edges[g + 1]), false);
      blocks[g] = rows_of(field_, lanes.unload(), edges[g + 1] - edges[g]);
      for (size_t i = edges[g]; i < edges[g + 1]; ++i) {
        blocks[g].origins.push_back(u32(i));
        blocks[g].leads.push_back(matrix_.rows[i].lead);
      }
    });
    return result(std::move(blocks), matrix_.rows.size());
  }

  // A group of rows takes the pivots of the groups before it as they appear, and then adds its own.
  // load(lanes, begin, end) brings the rows.
  template <class Load>
  Eliminated echelon(Goal goal, size_t rank, Load&& load) {
    const Vec<size_t> edges = split(matrix_.rows.size());
    Vec<Pivots> pivots(edges.size() - 1);
    std::atomic<size_t> finished{0}, found{0};
    size_t rows_reduced = 0;
    for_each_group(pivots.size(), [&](Lanes& lanes, size_t g) {
      if (found >= rank) return;
      load(lanes, edges[g], edges[g + 1]);
      for (size_t earlier = 0; earlier < g && found < rank; ++earlier) {
        for (; finished <= earlier && found < rank; checkpoint()) std::this_thread::yield();
        if (found < rank) pivots[earlier].reduce(lanes);
      }
      const Slab slab = lanes.unload();
      if (found >= rank) return;
      pivots[g] = triangulate(field_, slab, edges[g], edges[g + 1] - edges[g]);
      rows_reduced = edges[g + 1];
      found += pivots[g].block.size();
      finished = g + 1;
    });
    std::erase_if(pivots, [](const Pivots& group) { return group.block.size() == 0; });
    Vec<Block> blocks(pivots.size());
    if (goal == Goal::reduced_echelon) {
      for_each_group(pivots.size(), [&](Lanes& lanes, size_t g) {
        blocks[g] = substitute_back(lanes, std::span(pivots).subspan(g));
      });
    } else {
      for (size_t g = 0; g < pivots.size(); ++g) blocks[g] = std::move(pivots[g].block);
    }
    return result(std::move(blocks), rows_reduced);
  }

  std::span<const Line> rows(size_t begin, size_t end) const {
    return std::span(matrix_.rows).subspan(begin, end - begin);
  }

 private:
  // The tails of the first group, reduced by its own pivots and all later ones.
  Block substitute_back(Lanes& lanes, std::span<const Pivots> pivots) const {
    const Block& own = pivots[0].block;
    lanes.start(own.size());
    for (unsigned l = 0; l < own.size(); ++l)
      lanes.load(l, own.columns.data() + l + 1, {own.row(l), l + 1}, own.columns.size() - l - 1);
    for (const Pivots& group : pivots) group.reduce(lanes);
    Block block = rows_of(field_, lanes.unload(), own.size());
    block.origins = own.origins;
    block.leads = own.leads;
    return block;
  }

  Eliminated result(Vec<Block> blocks, size_t rows_reduced) const {
    u64 multiply_adds = 0;
    for (const auto& lanes : lanes_) multiply_adds += lanes ? lanes->multiply_adds : 0;
    return {std::move(blocks), multiply_adds, rows_reduced};
  }

  const Field& field_;
  const Matrix& matrix_;
  const Sources& sources_;
  unsigned threads_;
  std::vector<std::optional<Lanes>> lanes_;
};

// A row that the reducers are done with, and where its entries are.
struct Reduced {
  Line line;
  u32 slab, lane;
};

void load_slabs(Lanes& lanes, std::span<const Reduced> rows, Vec<Slab>& slabs) {
  lanes.start(rows.size());
  // The rows that come from one slab are neighbours there.
  const Vec<u32> order = sorted_indices(rows.size(), [&](u32 a, u32 b) {
    return std::pair(rows[a].slab, a) < std::pair(rows[b].slab, b);
  });
  for (size_t begin = 0, end = 0; begin < order.size(); begin = end) {
    const Reduced& first = rows[order[begin]];
    while (end < order.size() && rows[order[end]].slab == first.slab) ++end;
    lanes.load(&order[begin], slabs[first.slab], first.lane, end - begin);
  }
}

}  // namespace

Eliminated eliminate(const Field& field, const Matrix& matrix, const Sources& sources, Goal goal,
                     size_t rank) {
  Elimination elimination(field, matrix, sources);
  if (goal == Goal::tails) return elimination.reduce_tails();
  return elimination.echelon(goal, rank, [&](Lanes& lanes, size_t begin, size_t end) {
    elimination.load_reduced(lanes, elimination.rows(begin, end), true);
  });
}

Eliminated eliminate_by_keys(const Field& field, Matrix& matrix, const Sources& sources,
                             const std::function<bool(const Line&)>& joins) {
  Elimination elimination(field, matrix, sources);
  const auto by_key = [&](const Line& a, const Line& b) { return matrix.precedes(a.key, b.key); };
  Vec<const Line*> unmet(matrix.columns);
  for (const Line& reducer : matrix.reducers.lines) unmet[reducer.lead] = &reducer;
  Vec<Slab> slabs;
  Vec<Reduced> reduced;
  for (Vec<Line> pending = matrix.rows; !pending.empty(); sort(pending, by_key)) {
    const Vec<size_t> edges = elimination.split(pending.size());
    const size_t groups = edges.size() - 1, first = slabs.size();
    slabs.resize(first + groups);
    elimination.for_each_group(groups, [&](Lanes& lanes, size_t g) {
      elimination.load_reduced(lanes, std::span(pending).subspan(edges[g], edges[g + 1] - edges[g]),
                               true);
      slabs[first + g] = lanes.unload();
    });
    for (size_t g = 0; g < groups; ++g)
      for (size_t i = edges[g]; i < edges[g + 1]; ++i)
        reduced.push_back({pending[i], u32(first + g), u32(i - edges[g])});
    pending.clear();
    for (size_t s = first; s < slabs.size(); ++s, checkpoint())
      for (const u32 column : slabs[s].columns)
        if (const Line* reducer = std::exchange(unmet[column], nullptr); reducer && joins(*reducer))
          pending.push_back(*reducer);
  }
  sort(reduced, [&](const Reduced& a, const Reduced& b) { return by_key(a.line, b.line); });
  matrix.rows.clear();
  for (const Reduced& row : reduced) matrix.rows.push_back(row.line);
  return elimination.echelon(
      Goal::echelon, reduced.size() + 1, [&](Lanes& lanes, size_t begin, size_t end) {
        load_slabs(lanes, std::span(reduced).subspan(begin, end - begin), slabs);
      });
}

}  // namespace ssg
