// The echelon form of rows with keys, which reducers may join.
#include "matrix/elimination.hpp"
#include "matrix/probes.hpp"
#include "matrix/sweeps.hpp"

namespace ssg {
namespace {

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

size_t keyed_reducers(const Matrix& matrix) {
  return size_t(
      std::ranges::count_if(matrix.reducers.lines, [](auto& r) { return r.key != none; }));
}

// Rows wait by ascending key. The reducers act on a wave of the first ones. A column that is left
// in a row, and has a reducer, is one whose reducer the row was barred from; that one joins the
// waiting rows. No reducer is looked at twice, so the waves end. A row goes into the echelon form
// once no lower one waits.
class KeyedElimination {
 public:
  KeyedElimination(const Field& field, Matrix& matrix, const Sources& sources,
                   const KeyedTask& task)
      : matrix_(matrix),
        task_(task),
        sweeps_(field, matrix, sources),
        echelon_(field, matrix.columns, matrix.rows.size() + keyed_reducers(matrix), sweeps_.groups,
                 std::numeric_limits<size_t>::max()),
        probes_(field, matrix, sources, sweeps_.groups, echelon_, task.seed),
        unmet_(reducer_at_),
        waiting_(matrix.rows),
        last_given_(matrix.rows.back()) {}

  bool has_met_count() const { return task_.new_leads == counted_leads_; }

  Eliminated run() {
    while (!waiting_.empty() && !only_idle_reducers_wait()) {
      reduce_wave(wave_size());
      while (add_ready_rows() && !waiting_.empty()) drop_zeros();
    }

    const size_t added = added_.size();
    added_.insert(added_.end(), zeros_.begin(), zeros_.end());
    const Vec<u32> order =
        sorted_indices(added_.size(), [&](u32 a, u32 b) { return precedes(added_[a], added_[b]); });
    Vec<u32> origins(added);
    matrix_.rows.clear();
    for (const u32 i : order) {
      if (i < added) origins[i] = u32(matrix_.rows.size());
      matrix_.rows.push_back(added_[i]);
    }
    Eliminated eliminated = sweeps_.result(echelon_.take(false), order.size());
    for (Block& block : eliminated.blocks)
      for (u32& origin : block.origins) origin = origins[origin];
    return eliminated;
  }

 private:
  bool precedes(const Line& a, const Line& b) const { return matrix_.precedes(a.key, b.key); }
  // Reducers beyond the given rows matter only if a row has taken the column of one.
  bool only_idle_reducers_wait() const {
    if (!precedes(last_given_, waiting_.front())) return false;
    const auto is_idle = [&](const Line& row) { return !echelon_.has_pivot(row.lead); };
    return std::ranges::all_of(waiting_, is_idle) &&
           std::ranges::all_of(ready_, is_idle, &Reduced::line);
  }

  // A wave ends where the rows may begin to be known as zeros.
  size_t wave_size() const {
    const Field& field = sweeps_.field;
    const size_t all = waiting_.size(), least = field.max_lanes << std::min(waves_ / 2, 16u);
    size_t size = matrix_.free_columns() - std::min(matrix_.free_columns(), new_leads_);
    if (task_.new_leads) size = std::min(size, *task_.new_leads - counted_leads_);
    if (task_.seed && (!waves_ || probes_.may_pay(all, row_cost_)))
      size = std::min(size, std::max<size_t>(4 * field.max_lanes, all / 4));
    size = (std::max(size, least) + field.min_lanes - 1) / field.min_lanes * field.min_lanes;
    return size + field.min_lanes < all && !sweeps_.groups.sparse() ? size : all;
  }

  void reduce_wave(size_t size) {
    const double before = sweeps_.groups.cost();
    const size_t first = panels_.size(), was_ready = ready_.size();
    for (Panel& panel : sweeps_.reduce(std::span(waiting_).first(size), true)) {
      for (u32 lane = 0; lane < panel.rows; ++lane)
        ready_.push_back({waiting_[ready_.size() - was_ready], u32(panels_.size()), lane});
      rows_left_.push_back(panel.rows);
      panels_.push_back(std::move(panel));
    }
    row_cost_ = (sweeps_.groups.cost() - before) / double(size);
    ++waves_;
    std::inplace_merge(ready_.begin(), ready_.begin() + std::ptrdiff_t(was_ready), ready_.end(),
                       [&](auto& a, auto& b) { return precedes(a.line, b.line); });

    waiting_.erase(waiting_.begin(), waiting_.begin() + std::ptrdiff_t(size));
    const size_t waited = waiting_.size();
    for (size_t s = first; s < panels_.size(); ++s, checkpoint())
      for (const u32 column : panels_[s].columns)
        if (const Line* line = std::exchange(unmet_[column], nullptr); line && task_.joins(*line))
          waiting_.push_back(*line);
    if (waiting_.size() > waited) sort(waiting_, [&](auto& a, auto& b) { return precedes(a, b); });
  }

  // Returns whether there were any.
  bool add_ready_rows() {
    const auto is_ready = [&](const Reduced& row) {
      return waiting_.empty() || precedes(row.line, waiting_.front());
    };
    const size_t count = size_t(std::ranges::partition_point(ready_, is_ready) - ready_.begin());
    if (!count) return false;
    const size_t first = added_.size(), known = echelon_.groups_with_pivots();
    const auto load = [&](auto& lanes, size_t begin, size_t end) {
      load_panels(lanes, std::span(ready_).subspan(begin - first, end - begin), panels_);
    };
    echelon_.add(sweeps_.groups.split(count, first), load, [&](size_t, const Yield& yield) {
      last_zeros_ = yield.last_zeros + (yield.pivots ? 0 : last_zeros_);
      pivot_cost_ = yield.cost / double(yield.rows);
      return true;
    });
    last_rows_ = count;
    echelon_.for_each_lead_from(known, [&](u32 column) {
      new_leads_ += !reducer_at_[column];
      counted_leads_ += !reducer_at_[column] && column < task_.counted_columns;
    });
    for (const Reduced& row : std::span(ready_).first(count)) {
      added_.push_back(row.line);
      if (!--rows_left_[row.panel]) panels_[row.panel] = Panel();
    }
    ready_.erase(ready_.begin(), ready_.begin() + std::ptrdiff_t(count));
    return true;
  }

  void drop_zeros() {
    Vec<bool> is_zero(waiting_.size());
    if (has_met_count()) {
      const Line* highest = nullptr;
      for (const Line& line : matrix_.reducers.lines)
        if (line.key != none && (!highest || precedes(*highest, line))) highest = &line;
      for (size_t i = 0; i < waiting_.size(); ++i)
        is_zero[i] = !highest || precedes(*highest, waiting_[i]);
    } else if (const double cost = row_cost_ + pivot_cost_;
               probes_.would_pay(waiting_.size(), {last_rows_, 0, last_zeros_, 0}, cost)) {
      is_zero = probes_.find_zeros(waiting_, cost);
    }
    size_t kept = 0;
    for (size_t i = 0; i < waiting_.size(); ++i)
      is_zero[i] ? zeros_.push_back(waiting_[i]) : void(waiting_[kept++] = waiting_[i]);
    waiting_.resize(kept);
  }

  Matrix& matrix_;
  const KeyedTask& task_;
  Sweeps sweeps_;
  Echelon echelon_;
  Probes probes_;
  const Vec<const Line*>& reducer_at_ = sweeps_.reducer_map().at;
  Vec<const Line*> unmet_;  // by column

  // The rows, each list by ascending key.
  Vec<Line> waiting_;
  Vec<Reduced> ready_;
  Vec<Line> added_, zeros_;
  const Line last_given_;

  Vec<Panel> panels_;
  Vec<u32> rows_left_;  // by panel

  unsigned waves_ = 0;
  size_t new_leads_ = 0, counted_leads_ = 0;  // of pivots in columns without a reducer
  size_t last_rows_ = 0, last_zeros_ = 0;
  double row_cost_ = 0, pivot_cost_ = 0;  // of a row in the last wave, and in the echelon form
};

// The lines whose leads lie in the first columns, without their other terms. It is not made if
// that leaves more than a share of the work.
std::optional<Matrix> first_columns(const Matrix& matrix, u32 columns, double share) {
  const auto leads_there = [&](const Line& line) { return line.lead < columns; };
  if (!std::ranges::all_of(matrix.rows, leads_there)) return std::nullopt;
  Matrix part;
  part.columns = columns + 1, part.has_spare_column = true;
  const Vec<Line>& reducers = matrix.reducers.lines;
  part.reducers = {{reducers.begin(), std::ranges::partition_point(reducers, leads_there)},
                   matrix.reducers.patterns};
  part.rows = matrix.rows;

  // What is kept of a pattern is the start of its longest line.
  struct Kept {
    const u32* columns = nullptr;
    u32 length = 0, dropped = 0;
  };
  Vec<Kept> patterns(matrix.reducers.patterns);
  for (const Vec<Line>* lines : {&part.rows, &part.reducers.lines})
    for (const Line& line : *lines)
      if (line.length >= patterns[line.pattern].length)
        patterns[line.pattern] = {line.columns, line.length};
  const u32 spare = matrix.columns - matrix.has_spare_column;
  Poller poller;
  for (Kept& kept : patterns) {
    const u32* const end = std::find_if(kept.columns, kept.columns + kept.length,
                                        [&](u32 c) { return c >= columns && c != spare; });
    const u32 length = u32(end - kept.columns);
    kept = {kept.columns, length, kept.length - length};
    poller.step(10 + length);
  }
  const auto lists = {&part.rows, &part.reducers.lines};
  for (Vec<Line>* lines : lists)
    for (Line& line : *lines) line.length -= std::min(line.length, patterns[line.pattern].dropped);
  if (double(elimination_work(part)) > share * double(matrix.work)) return std::nullopt;

  for (Kept& kept : patterns) {
    u32* const copy = part.patterns.take(kept.length);
    std::transform(kept.columns, kept.columns + kept.length, copy,
                   [&](u32 c) { return std::min(c, columns); });
    kept.columns = copy;
    poller.step(10 + kept.length);
  }
  for (Vec<Line>* lines : lists)
    for (Line& line : *lines)
      line.columns = patterns[line.pattern].columns + patterns[line.pattern].length - line.length;
  part.keys = matrix.keys;
  part.reducers.plan();
  return part;
}

// The counted columns alone decide which rows give pivots in them. If those meet the count, the
// other rows are zero, and only the former need their other columns.
std::optional<Eliminated> eliminate_after_a_preview(const Field& field, Matrix& matrix,
                                                    const Sources& sources, KeyedTask task) {
  constexpr double waves = 0.08;  // what they cost beyond a single pass, as a share of the work
  if (!task.new_leads) return std::nullopt;
  std::optional<Matrix> part =
      first_columns(matrix, task.counted_columns, task.early_zeros + waves);
  if (!part) return std::nullopt;
  task.seed.reset();
  KeyedElimination elimination(field, *part, sources, task);
  const Eliminated preview = elimination.run();
  if (!elimination.has_met_count()) return std::nullopt;

  Vec<const Line*> whole(matrix.keys.size());
  for (const Vec<Line>* lines : {&matrix.rows, &matrix.reducers.lines})
    for (const Line& line : *lines)
      if (line.key != none) whole[line.key] = &line;
  for (Line& row : part->rows) row = *whole[row.key];
  Vec<u32> origins;
  matrix.rows.clear();
  for (const Block& block : preview.blocks)
    for (const u32 origin : block.origins)
      origins.push_back(origin), matrix.rows.push_back(part->rows[origin]);
  Eliminated eliminated = eliminate(field, matrix, sources, Goal::echelon);
  for (Block& block : eliminated.blocks)
    for (u32& origin : block.origins) origin = origins[origin];
  matrix.rows = std::move(part->rows);
  eliminated.rows_reduced = matrix.rows.size();
  eliminated.multiply_adds += preview.multiply_adds;
  return eliminated;
}

}  // namespace

Eliminated eliminate_by_keys(const Field& field, Matrix& matrix, const Sources& sources,
                             const KeyedTask& task) {
  std::optional<Eliminated> eliminated = eliminate_after_a_preview(field, matrix, sources, task);
  return eliminated ? std::move(*eliminated) : KeyedElimination(field, matrix, sources, task).run();
}

}  // namespace ssg
