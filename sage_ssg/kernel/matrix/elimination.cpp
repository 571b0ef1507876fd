#include "matrix/elimination.hpp"

#include <numeric>

#include "matrix/combinations.hpp"
#include "matrix/probes.hpp"
#include "matrix/sweeps.hpp"

namespace ssg {
namespace {

Eliminated reduce_tails(Sweeps& sweeps, std::span<const Line> rows) {
  const Vec<size_t> edges = sweeps.groups.split(rows.size());
  Vec<Vec<Block>> blocks(edges.size() - 1);
  sweeps.groups.for_each(blocks.size(), [&](Accumulators& accumulators, size_t g) {
    const auto fill = [&](auto& lanes, size_t begin, size_t end) {
      sweeps.load_reduced(lanes, rows.subspan(begin, end - begin), false);
    };
    blocks[g] =
        as_blocks(sweeps.field, sweeps.groups.reduce(accumulators, edges[g], edges[g + 1], fill),
                  [&](size_t i) { return std::pair(u32(edges[g] + i), rows[edges[g] + i].lead); });
  });
  return sweeps.result(std::move(blocks), rows.size());
}

// The reducers that are rows too, and those of the others whose columns occur in a row. The rest
// serve only the latter.
struct NearReducers {
  explicit NearReducers(const Matrix& matrix) {
    Vec<u32> source_at(matrix.columns, none), marked(matrix.reducers.patterns);
    Vec<u8> occurs(matrix.columns);
    Poller poller;
    for (const Line& row : matrix.rows) {
      source_at[row.lead] = row.source;
      for (u32& known = marked[row.pattern]; known < row.length; ++known)
        occurs[row.columns[row.length - 1 - known]] = true;
      poller.step(10 + row.length);
    }
    for (const Line& line : matrix.reducers.lines) {
      const bool is_row = source_at[line.lead] == line.source;
      if (!is_row) other_terms += line.length + Overlap::column;
      if (occurs[line.lead]) (is_row ? rows : others).push_back(line);
    }
  }

  Vec<Line> rows, others;
  size_t other_terms = 0;
};

// Many rows may owe most of their reducers to a few columns. Then it is cheaper to reduce the
// reducers of these columns once, and to leave out all that lie behind them.
std::optional<Eliminated> reduce_tails_by_near_reducers(Sweeps& sweeps) {
  const Matrix& matrix = sweeps.matrix;
  if (matrix.rows.size() <= 2 * sweeps.field.max_lanes) return std::nullopt;
  NearReducers near(matrix);
  if (near.others.empty() || 2 * near.others.size() > matrix.rows.size() ||
      near.others.size() * matrix.free_columns() > 2 * near.other_terms)
    return std::nullopt;

  const Eliminated reduced = reduce_tails(sweeps, near.others);
  Matrix shorter;
  shorter.columns = matrix.columns, shorter.has_spare_column = matrix.has_spare_column;
  shorter.reducers = {std::move(near.rows), matrix.reducers.patterns};
  shorter.rows = matrix.rows, shorter.sparse = matrix.sparse;
  Sources sources = sweeps.sources;
  for (const Block& block : reduced.blocks) {
    for (size_t i = 0; i < block.size(); ++i) {
      shorter.reducers.lines.push_back({block.columns.data(), u32(block.columns.size()),
                                        block.leads[i], u32(sources.size()),
                                        shorter.reducers.patterns});
      sources.push_back(block.row(i));
    }
    ++shorter.reducers.patterns;
  }
  shorter.reducers.sort_and_plan();
  Sweeps second(sweeps.field, shorter, sources);
  Eliminated eliminated = reduce_tails(second, shorter.rows);
  eliminated.multiply_adds += reduced.multiply_adds;
  return eliminated;
}

// Rows are added group by group. When many become zero, the rest may be probed, or combined.
class Elimination {
 public:
  Elimination(Sweeps& sweeps, Goal goal, size_t rank, Chance chance)
      : sweeps_(sweeps),
        goal_(goal),
        rows_(sweeps.matrix.rows),
        echelon_(sweeps.field, sweeps.matrix.columns, rows_.size(), sweeps.groups, rank) {
    const Field& field = sweeps.field;
    if (rows_.size() <= std::min(2 * field.min_lanes, field.max_lanes)) return;
    // Only the reduced echelon form depends on nothing but the span of the rows.
    if (chance.seed && !chance.keeps_origins && goal == Goal::reduced_echelon &&
        field.random_digits.count)
      combinations_.emplace(field, sweeps.matrix, sweeps.sources, sweeps.groups, echelon_,
                            *std::exchange(chance.seed, std::nullopt));
    if (combinations_ && combinations_->would_pay_at_once(chance.share_of_pivots))
      next_ = Step::combinations;
    if (rows_.size() <= field.max_lanes) return;
    probes_.emplace(field, sweeps.matrix, sweeps.sources, sweeps.groups, echelon_, chance.seed);
  }

  // Returns nothing if random combinations were given up. Their pivots are dense, and would make
  // every later row dense too.
  std::optional<Eliminated> run() && {
    const size_t count = rows_.size();
    size_t done = 0;
    while (done < rows_.size() && !echelon_.complete()) {
      if (done || next_ == Step::rows) done = add_rows(done);
      if (done == rows_.size() || echelon_.complete()) break;
      if (next_ == Step::probes) {
        drop_zeros(done);
        continue;
      }
      if (!combinations_->add(done)) return std::nullopt;
      Eliminated eliminated = sweeps_.result(echelon_.take(true), count);
      for (u32 next = 0; Block& block : eliminated.blocks)
        for (u32& origin : block.origins) origin = next++;
      return eliminated;
    }
    Eliminated eliminated = sweeps_.result(echelon_.take(goal_ == Goal::reduced_echelon),
                                           done == rows_.size() ? count : origin_of(done));
    for (Block& block : eliminated.blocks)
      for (u32& origin : block.origins) origin = origin_of(origin);
    return eliminated;
  }

 private:
  enum class Step { rows, probes, combinations };

  u32 origin_of(size_t i) const { return origins_.empty() ? u32(i) : origins_[i]; }

  // Until they end, or another step promises to be cheaper.
  size_t add_rows(size_t begin) {
    const auto load = [&](auto& lanes, size_t from, size_t to) {
      sweeps_.load_reduced(lanes, rows_.subspan(from, to - from), true);
    };
    return echelon_.add(sweeps_.groups.split(rows_.size() - begin, begin), load,
                        [&](size_t end, const Yield& yield) {
                          return (next_ = next_step(end, yield)) == Step::rows;
                        });
  }

  // Combinations take the matrix's own rows, so they end when a row has been dropped.
  Step next_step(size_t end, const Yield& yield) {
    const size_t left = rows_.size() - end;
    row_cost_ = yield.cost / double(yield.rows);
    const bool to_combine = combinations_ && combinations_->would_pay(end, yield);
    if (probes_ && probes_->would_pay(left, yield, row_cost_) &&
        (!to_combine || probes_->cost(left) < combinations_->expected_cost()))
      return Step::probes;
    return to_combine ? Step::combinations : Step::rows;
  }

  void drop_zeros(size_t begin) {
    const Vec<bool> is_zero = probes_->find_zeros(rows_.subspan(begin), row_cost_);
    if (std::ranges::find(is_zero, true) == is_zero.end()) return;
    combinations_.reset();
    Vec<Line> rows;
    Vec<u32> origins;
    for (size_t i = 0; i < rows_.size(); ++i)
      if (i < begin || !is_zero[i - begin])
        rows.push_back(rows_[i]), origins.push_back(origin_of(i));
    rows_ = kept_rows_ = std::move(rows);
    origins_ = std::move(origins);
  }

  Sweeps& sweeps_;
  const Goal goal_;
  std::span<const Line> rows_;  // the matrix's, or the kept ones once some have been dropped
  Vec<Line> kept_rows_;
  Vec<u32> origins_;  // of the kept rows
  Echelon echelon_;
  std::optional<Combinations> combinations_;
  std::optional<Probes> probes_;
  Step next_ = Step::rows;
  double row_cost_ = 0;
};

}  // namespace

Eliminated eliminate(const Field& field, const Matrix& matrix, const Sources& sources, Goal goal,
                     size_t rank, Chance chance) {
  Sweeps sweeps(field, matrix, sources);
  std::optional<Eliminated> eliminated;
  if (goal == Goal::tails) {
    eliminated = reduce_tails_by_near_reducers(sweeps);
    return eliminated ? std::move(*eliminated) : reduce_tails(sweeps, matrix.rows);
  }
  eliminated = Elimination(sweeps, goal, rank, chance).run();
  if (!eliminated) eliminated = Elimination(sweeps, goal, rank, {}).run();
  return std::move(*eliminated);
}

}  // namespace ssg
