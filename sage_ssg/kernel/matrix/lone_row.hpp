// One row under reduction, for matrices whose rows have too little in common to share lanes.
#pragma once

#include "fields/field.hpp"
#include "matrix/matrix.hpp"
#include "matrix/panel.hpp"

namespace ssg {

// Finds the reducer of a column, in a schedule that ascends by lead.
struct ReducerMap {
  ReducerMap(const Schedule& reducers, size_t columns) : bits(columns / 64 + 1), at(columns) {
    for (const Line& line : reducers.lines) {
      bits[line.lead / 64] |= u64{1} << line.lead % 64;
      at[line.lead] = &line;
    }
  }

  Vec<u64> bits;
  Vec<const Line*> at;
};

// It is loaded like Lanes, with a lane that is always zero. The field must take one lane.
class LoneRow {
 public:
  LoneRow(const Field& field, size_t columns)
      : field_(field),
        sum_bytes_(field.sum_bits / 8),
        sums_(columns * sum_bytes_),
        elements_(field.row(columns)),
        columns_(columns),
        touched_(columns / 64 + 1),
        met_(touched_.size()) {}

  // The overlap is that of the rows from here on.
  void start_group() {
    std::fill(met_.begin(), met_.end(), 0);
    overlap = {};
  }

  void load(unsigned, const u32* columns, Slice from, size_t n) {
    field_.spread(sums_.data(), 0, 1, columns, from, n);
    touch(columns, n);
  }

  void load(const u32*, const Panel& panel, size_t lane, size_t) {
    const size_t n = panel.columns.size();
    if (panel.lanes == 1) return load(0, panel.columns.data(), {panel.cells.data()}, n);
    for (size_t j = 0; j < n; ++j)
      field_.copy(elements_.data(), j, panel.cells.data() + j * field_.bytes(panel.lanes), lane);
    load(0, panel.columns.data(), {elements_.data()}, n);
  }

  // Clears the lead of each reducer in turn.
  template <class Coefficients>
  void reduce(const Schedule& reducers, Coefficients&& coefficients) {
    for (const Line& line : reducers.lines)
      if (touched_[line.lead / 64] >> line.lead % 64 & 1) apply(line, coefficients(line));
    poller_.step(reducers.lines.size());
  }

  // The same for the reducers that are not barred, without looking at those that the row misses.
  template <class Coefficients, class Barred>
  void reduce(const ReducerMap& reducers, Coefficients&& coefficients, Barred&& barred) {
    for (size_t w = 0; w < touched_.size(); ++w) {
      for (u64 open = reducers.bits[w], met; (met = touched_[w] & open); open &= ~(met & -met)) {
        const Line& line = *reducers.at[64 * w + size_t(__builtin_ctzll(met))];
        if (!barred(line)) apply(line, coefficients(line));
      }
    }
  }

  // Takes everything out, and leaves the row zero.
  Panel unload() {
    size_t n = 0, fresh = 0;
    for (size_t w = 0; w < touched_.size(); ++w) {
      if (!touched_[w]) continue;
      for_each_bit(&touched_[w], 1, [&](size_t bit) {
        columns_[n++] = u32(64 * w + bit);
        fresh += ~met_[w] >> bit & 1;
      });
      met_[w] |= std::exchange(touched_[w], 0);
    }
    overlap.apart += Overlap::column * n;
    overlap.together += Overlap::column * fresh;
    poller_.step(touched_.size() + n * sum_bytes_);
    n = field_.collect(sums_.data(), 1, columns_.data(), n, elements_.data());
    Panel panel{1, 1, {columns_.data(), columns_.data() + n}, field_.row(n + 1)};
    std::memcpy(panel.cells.data(), elements_.data(), field_.bytes(n));
    return panel;
  }

  u64 multiply_adds = 0;
  Overlap overlap;

 private:
  void apply(const Line& line, Slice tail) {
    const size_t w = line.lead / 64;
    const u64 bit = u64{1} << line.lead % 64;
    touched_[w] &= ~bit;
    u8* const factor = elements_.data();
    if (!field_.drain(sums_.data() + line.lead * sum_bytes_, 1, 0, factor).taken) return;
    field_.multiply_add(sums_.data(), 1, line.columns, line.length, &tail, 1, factor);
    touch(line.columns, line.length);
    multiply_adds += line.length;
    overlap.apart += Overlap::column + line.length;
    if (!(met_[w] & bit)) overlap.together += Overlap::column + line.length;
    met_[w] |= bit;
    poller_.step(20 + 2 * line.length);
  }

  void touch(const u32* columns, size_t n) {
    u64* const touched = touched_.data();
    for (size_t j = 0; j < n; ++j) touched[columns[j] / 64] |= u64{1} << columns[j] % 64;
  }

  const Field& field_;
  const size_t sum_bytes_;
  AlignedBuffer sums_;
  Buffer elements_;
  Vec<u32> columns_;
  Vec<u64> touched_;  // bits; a sum that is not touched is zero
  Vec<u64> met_;      // bits of the columns that a row of this group has had
  Poller poller_;
};

}  // namespace ssg
