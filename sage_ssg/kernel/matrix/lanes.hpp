// Several rows under reduction at once, one in each lane.
#pragma once

#include <bit>

#include "fields/field.hpp"
#include "matrix/matrix.hpp"
#include "matrix/panel.hpp"

namespace ssg {

// A column's cell holds a sum for each lane. Sums are reduced only when they are taken out; the
// field keeps them from overflowing. Between unload and the next load every cell is zero.
class Lanes {
 public:
  Lanes(const Field& field, size_t columns, unsigned max_lanes)
      : field_(&field),
        columns_(columns),
        max_lanes_(max_lanes),
        cells_(columns * (max_lanes * field.sum_bits / 8)),
        touched_((columns + 7) / 8 * 8) {}

  // Goes on in another field with sums of the same size, which spares new pages.
  void pass_to(const Field& field) { field_ = &field; }

  // Begins with the fewest lanes that hold so many rows. All lanes are zero.
  void start(size_t rows) {
    for (lanes_ = field_->min_lanes; lanes_ < rows;) lanes_ *= 2;
    rows_ = unsigned(rows);
    cell_bytes_ = lanes_ * field_->sum_bits / 8;
    factor_bytes_ = field_->bytes(lanes_);
    overlap = {};
    terms = 0;
  }

  void load(unsigned lane, const u32* columns, Slice from, size_t n) {
    field_->spread(cells_.data(), lane, lanes_, columns, from, n);
    touch(columns, n);
  }

  // Loads `count` lanes of a panel, from `first` on, into the given lanes.
  void load(const u32* lanes, const Panel& panel, size_t first, size_t count) {
    if (panel.lanes == 1)
      return load(lanes[0], panel.columns.data(), {panel.cells.data()}, panel.columns.size());
    const size_t bytes = field_->bytes(panel.lanes);
    for (size_t j = 0; j < panel.columns.size(); ++j)
      field_->spread(cell(panel.columns[j]), 0, 1, lanes, {panel.cells.data() + j * bytes, first},
                     count);
    touch(panel.columns.data(), panel.columns.size());
  }

  // Clears the lead of each reducer in turn, in the lanes from first_lane(reducer) on.
  void reduce(const Schedule& reducers, auto&& coefficients, auto&& first_lane) {
    reduce(reducers, coefficients, first_lane, [](const Line&, const u8*) {});
  }

  // The same, and show(reducer, factors) sees each reducer that is used.
  void reduce(const Schedule& reducers, auto&& coefficients, auto&& first_lane, auto&& show) {
    const Line* const last = reducers.lines.data() + reducers.lines.size();
    sweep(reducers, coefficients, [&](const Line& line, u8* factors) {
      if (last - &line > 4 && touched_[(&line)[4].lead])
        prefetch((&line)[4], coefficients((&line)[4]));
      if (!touched_[line.lead]) return false;
      const Drained found = field_->drain(cell(line.lead), lanes_, first_lane(line), factors);
      touched_[line.lead] = found.left;
      if (found.taken && taken_++ % sampled == 0) sample(factors, Overlap::column + line.length);
      terms += Overlap::column;
      if (found.taken) show(line, factors);
      return found.taken;
    });
  }

  // Adds a multiple of each line to each lane. draw(factors) writes an element for every lane.
  template <class Coefficients, class Draw>
  void combine(const Schedule& lines, Coefficients&& coefficients, Draw&& draw) {
    const Slice lead{field_->minus_one()};
    sweep(lines, coefficients, [&](const Line& line, u8* factors) {
      draw(factors);
      field_->multiply_add(cells_.data(), lanes_, &line.lead, 1, &lead, 1, factors);
      touched_[line.lead] = true;
      terms += Overlap::column;
      return true;
    });
  }

  // Takes everything out, and leaves the lanes zero.
  Panel unload() {
    Panel panel{lanes_, rows_, {}, {}};
    Vec<u32>& columns = panel.columns;
    for (size_t c = 0; c < touched_.size(); c += 8) {
      const u64 flags = load_word(&touched_[c]);
      for_each_bit(&flags, 1, [&](size_t bit) { columns.push_back(u32(c + bit / 8)); });
      if (flags) store_word(&touched_[c], 0);
    }
    panel.cells = Buffer((columns.size() + 1) * factor_bytes_);
    columns.resize(
        field_->collect(cells_.data(), lanes_, columns.data(), columns.size(), panel.cells.data()));
    for (size_t j = 0; j < columns.size(); j += sampled)
      sample(panel.cells.data() + j * factor_bytes_, Overlap::column);
    return panel;
  }

  u64 multiply_adds = 0;
  u64 terms = 0;    // since the start, with Overlap::column more for each column that was cleared
  Overlap overlap;  // since the start, from a sample of the columns

 private:
  static constexpr size_t sampled = 32;

  struct Slot {
    unsigned size = 0;
    Slice tails[max_batch];
  };

  u8* cell(size_t column) { return cells_.data() + column * cell_bytes_; }

  // Adds the tail of each line, times the factors that find_factors(line, factors) writes, unless
  // that returns false. No line's lead lies in a part of an earlier tail that still waits in a
  // slot, so the cell of a lead is complete when its turn comes.
  template <class Coefficients, class FindFactors>
  void sweep(const Schedule& schedule, Coefficients&& coefficients, FindFactors&& find_factors) {
    prepare(schedule);
    Poller poller;
    u64 added = 0;
    for (const Line& line : schedule.lines) {
      Slot& slot = slots_[line.slot];
      u8* const factors = factors_.data() + line.slot * slot_bytes(factor_bytes_);
      u8* const factor = factors + slot.size * factor_bytes_;
      if (find_factors(line, factor)) {
        touch_tail(line);
        Slice tail = coefficients(line);
        if (line.head)
          field_->multiply_add(cells_.data(), lanes_, line.columns, line.head, &tail, 1, factor);
        tail.offset += line.head;
        slot.tails[slot.size++] = tail;
        added += line.length;
        poller.step(20 + line.length);
      }
      poller.step(4);
      if (!line.closes || !slot.size) continue;
      field_->multiply_add(cells_.data(), lanes_, line.columns, line.length, slot.tails,
                           std::exchange(slot.size, 0), factors);
    }
    terms += added;
    multiply_adds += added * rows_;
  }

  // Reducers lie all over memory. Once the start of one is read, the processor finds the rest.
  void prefetch(const Line& line, Slice tail) {
    for (size_t b = 0; b < cell_bytes_; b += 64) __builtin_prefetch(cell(line.lead) + b);
    const u8* const start = tail.row + field_->bytes(tail.offset);
    for (size_t b = 0; b < std::min<size_t>(field_->bytes(line.length), 256); b += 64)
      __builtin_prefetch(start + b);
    __builtin_prefetch(line.columns);
  }

  // The odd line keeps the slots in different sets of the cache.
  static size_t slot_bytes(size_t factor_bytes) { return max_batch * factor_bytes + 64; }

  void sample(const u8* elements, u64 terms) {
    if (!field_->takes_one_lane) return;
    u64 nonzero;
    field_->mark_nonzero(&nonzero, elements, std::min(rows_, 64u));
    overlap.apart += terms * u64(std::popcount(nonzero));
    overlap.together += terms;
  }

  void prepare(const Schedule& reducers) {
    pattern_touched_.assign(reducers.patterns, 0);
    marks_left_ = 24 * i64(touched_.size());
    if (reducers.slots <= slots_.size()) return;
    slots_.resize(reducers.slots);
    factors_ = AlignedBuffer(reducers.slots * slot_bytes(field_->bytes(max_lanes_)));
  }

  void touch(const u32* columns, size_t n) {
    u8* const touched = touched_.data();
#pragma GCC unroll 4
    for (size_t j = 0; j < n; ++j) touched[columns[j]] = true;
  }

  // A pattern's columns are marked by the first of its reducers that is used, which is the longest.
  // Once that has cost about as much as looking at every cell, all later columns count as touched.
  // It takes many patterns, and those come by ascending lead.
  void touch_tail(const Line& line) {
    if (marks_left_ < 0 || std::exchange(pattern_touched_[line.pattern], true)) return;
    touch(line.columns, line.length);
    if ((marks_left_ -= line.length) < 0)
      std::fill_n(touched_.data() + line.lead + 1, columns_ - line.lead - 1, true);
  }

  const Field* field_;
  const size_t columns_;
  const unsigned max_lanes_;
  unsigned lanes_ = 0, rows_ = 0;
  size_t cell_bytes_ = 0, factor_bytes_ = 0;
  u64 taken_ = 0;
  i64 marks_left_ = 0;
  AlignedBuffer cells_, factors_{0};
  Vec<u8> touched_;  // a cell that is not touched is zero
  Vec<u8> pattern_touched_;
  Vec<Slot> slots_;
};

}  // namespace ssg
