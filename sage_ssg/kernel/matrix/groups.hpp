// Shares the rows of a matrix among threads, in groups that are reduced side by side or one by one.
#pragma once

#include <bit>
#include <optional>

#include "matrix/lanes.hpp"
#include "matrix/lone_row.hpp"

namespace ssg {

template <class Rows>
constexpr bool is_lone = std::is_same_v<Rows, LoneRow&>;

// What one thread reduces rows in. Each part is made when it is first needed.
class Accumulators {
 public:
  Accumulators(const Field& field, size_t columns) : field_(field), columns_(columns) {}

  Lanes& lanes() { return lanes_ ? *lanes_ : lanes_.emplace(field_, columns_, field_.max_lanes); }
  LoneRow& lone_row() { return row_ ? *row_ : row_.emplace(field_, columns_); }
  u64 multiply_adds() const {
    return (lanes_ ? lanes_->multiply_adds : 0) + (row_ ? row_->multiply_adds : 0);
  }

 private:
  friend class Groups;

  const Field& field_;
  size_t columns_;
  double lanes_cost_ = 0;
  std::optional<Lanes> lanes_;
  std::optional<LoneRow> row_;
};

class Groups {
 public:
  Groups(const Field& field, const Matrix& matrix) : field_(field), sparse_(matrix.sparse) {
    size_t terms = 0, passes = 0;
    for (const Line& line : matrix.reducers.lines) {
      reducer_terms_ += line.length + Overlap::column;
      terms += line.length + 20;
      passes += (line.closes ? line.length : line.head) + 20;
    }
    unbatched_ = double(passes + 1) / double(terms + 1);
    const size_t rows = matrix.rows.size(), free = matrix.free_columns();
    threads_ =
        threads_for((terms + rows * free) * (rows + field.min_lanes) * field.sum_bits / 2048);
    accumulators_.reserve(threads_);
    while (accumulators_.size() < threads_) accumulators_.emplace_back(field, matrix.columns);
  }

  // Where each group of the rows from `first` on begins, and the end.
  Vec<size_t> split(size_t rows, size_t first = 0) const {
    size_t width = field_.max_lanes;
    Vec<size_t> edges{first};
    for (size_t left = rows; left;) {
      // The last rows are shared among all threads too.
      if ((edges.size() - 1) % threads_ == 0)
        while (width > field_.min_lanes && left < width * (threads_ - 1) + width / 2) width /= 2;
      // Two narrow groups beat a wide one that is little more than half full.
      size_t size = std::min(left, width);
      const size_t power = std::bit_floor(size);
      if (power >= 2 * field_.min_lanes && size - power <= power / 4) size = power;
      edges.push_back(edges.back() + size);
      left -= size;
    }
    return edges;
  }

  // Calls task(accumulators, group) for each group, starting them in order.
  template <class Task>
  void for_each(size_t groups, Task&& task) {
    parallel_for(threads_, groups,
                 [&](unsigned thread, size_t group) { task(accumulators_[thread], group); });
  }

  // Has fill(Lanes or LoneRow, begin, end) load and reduce the rows of a group, and passes what is
  // left to take(panel), in order. Rows go one by one if the last group showed that this pays, and
  // for as long as it does.
  template <class Fill, class Take>
  void reduce(Accumulators& accumulators, size_t begin, size_t end, Fill&& fill, Take&& take) {
    const size_t rows = end - begin;
    if (field_.takes_one_lane && (sparse_ || apart_pays({rows, 1}, rows))) {
      LoneRow& row = accumulators.lone_row();
      for (row.start_group(); begin < end && apart_pays(row.overlap, rows); ++begin) {
        fill(row, begin, begin + 1);
        take(row.unload());
      }
      note(row.overlap, rows);
      if (begin == end) return;
    }
    Panel panel = reduce_together(accumulators, begin, end, fill);
    if (panel.rows == rows) note(accumulators.lanes().overlap, rows);
    take(std::move(panel));
  }

  template <class Fill>
  Panel reduce_together(Accumulators& accumulators, size_t begin, size_t end, Fill&& fill) {
    Lanes& lanes = accumulators.lanes();
    lanes.start(end - begin);
    fill(lanes, begin, end);
    Panel panel = lanes.unload();
    accumulators.lanes_cost_ += double(lanes.terms) * lanes_cost(panel.lanes);
    return panel;
  }

  template <class Fill>
  Vec<Panel> reduce(Accumulators& accumulators, size_t begin, size_t end, Fill&& fill) {
    Vec<Panel> panels;
    reduce(accumulators, begin, end, fill,
           [&](Panel panel) { panels.push_back(std::move(panel)); });
    return panels;
  }

  unsigned threads() const { return threads_; }
  // With Overlap::column more for each reducer.
  size_t reducer_terms() const { return reducer_terms_; }
  // An estimate of a thread's work so far. The unit is one term of a reducer in a lone row.
  double cost(const Accumulators& accumulators) const {
    return accumulators.lanes_cost_ + (accumulators.row_ ? double(accumulators.row_->terms) : 0);
  }
  // The same for all threads, while none is at work.
  double cost() const {
    double sum = 0;
    for (const Accumulators& accumulators : accumulators_) sum += cost(accumulators);
    return sum;
  }
  double unbatched() const { return unbatched_; }
  bool sparse() const { return sparse_; }
  u64 multiply_adds() const {
    u64 sum = 0;
    for (const Accumulators& accumulators : accumulators_) sum += accumulators.multiply_adds();
    return sum;
  }

  // How many times more a reducer costs in lanes than in a lone row: it moves wider cells, and
  // does so for each of its terms unless it is part of a batch.
  double lanes_cost(size_t lanes) const {
    const size_t sum_bytes = field_.sum_bits / 8;
    const double cell = double(64 + lanes * sum_bytes) / double(64 + sum_bytes);
    return std::max(1.0, cell * (0.6 + 1.2 * unbatched_));
  }

 private:
  bool apart_pays(Overlap overlap, size_t rows) const {
    const size_t lanes = std::max<size_t>(std::bit_ceil(rows), field_.min_lanes);
    return double(overlap.apart) <= double(overlap.together) * lanes_cost(lanes);
  }

  // A few rows cannot overlap much, and so say little about the next group.
  void note(Overlap overlap, size_t rows) {
    const bool apart = apart_pays(overlap, rows);
    if (overlap.together && (!apart || rows >= 8)) sparse_ = apart;
  }

  const Field& field_;
  std::atomic<bool> sparse_;
  double unbatched_;  // the share of the reducers' terms that need a pass of their own
  size_t reducer_terms_ = 0;
  unsigned threads_;
  std::vector<Accumulators> accumulators_;
};

}  // namespace ssg
