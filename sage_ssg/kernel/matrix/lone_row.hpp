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

// Finds the pivot of a column. One thread at a time adds pivots, while any others read.
class PivotMap {
 public:
  struct Pivot {
    const u32* columns;
    u32 length;
    Slice tail;
  };

  // There are at most as many pivots as rows.
  PivotMap(size_t columns, size_t rows)
      : bits_(columns / 64 + 1),
        numbers_(columns * sizeof(u32), false),
        pivots_(rows * sizeof(Pivot), false) {}

  void add(const Line& line, Slice tail) {
    new (pivots_.data() + size_ * sizeof(Pivot)) Pivot{line.columns, line.length, tail};
    std::memcpy(numbers_.data() + line.lead * sizeof(u32), &size_, sizeof(u32));
    ++size_;
    bits_[line.lead / 64].fetch_or(u64{1} << line.lead % 64, std::memory_order_release);
  }

  // The columns from 64 * word on that have a pivot.
  u64 bits(size_t word) const { return bits_[word].load(std::memory_order_acquire); }
  const Pivot& at(size_t column) const {
    const u32 number = reinterpret_cast<const u32*>(numbers_.data())[column];
    return reinterpret_cast<const Pivot*>(pivots_.data())[number];
  }

 private:
  Vec<std::atomic<u64>> bits_;
  Buffer numbers_;  // by column, and set only where its bit is
  Buffer pivots_;   // the first `size_` are set
  u32 size_ = 0;
};

// It is loaded like Lanes, with a lane that is always zero. The field must take one lane. A row
// costs what it touches, and one word for every 4096 columns.
class LoneRow {
 public:
  LoneRow(const Field& field, size_t columns)
      : field_(field),
        sum_bytes_(field.sum_bits / 8),
        sums_(columns * sum_bytes_),
        elements_(field.row(columns)),
        columns_(columns),
        touched_(columns / 64 + 1),
        met_(touched_.size()),
        busy_(touched_.size() / 64 + 1) {}

  // The overlap is that of the rows from here on.
  void start_group() {
    std::fill(met_.begin(), met_.end(), 0);
    overlap = {};
  }

  void load(unsigned, const u32* columns, Slice from, size_t n) {
    field_.spread(sums_.data(), 0, 1, columns, from, n);
    set_bits(touched_.data(), columns, n);
    mark_busy(columns, n);
  }

  void load(const u32*, const Panel& panel, size_t lane, size_t) {
    const size_t n = panel.columns.size();
    if (panel.lanes == 1) return load(0, panel.columns.data(), {panel.cells.data()}, n);
    for (size_t j = 0; j < n; ++j)
      field_.copy(elements_.data(), j, panel.cells.data() + j * field_.bytes(panel.lanes), lane);
    load(0, panel.columns.data(), {elements_.data()}, n);
  }

  // Clears the lead of each reducer that is not barred.
  template <class Coefficients, class Barred>
  void reduce(const ReducerMap& reducers, Coefficients&& coefficients, Barred&& barred) {
    sweep([&](size_t word) { return reducers.bits[word]; },
          [&](size_t column) {
            const Line& line = *reducers.at[column];
            if (!barred(line)) apply(column, line.columns, line.length, coefficients(line));
          });
  }

  // A pivot may list columns to the left of its own, but has zeros there.
  void reduce(const PivotMap& pivots) {
    sweep([&](size_t word) { return pivots.bits(word); },
          [&](size_t column) {
            const PivotMap::Pivot& pivot = pivots.at(column);
            apply(column, pivot.columns, pivot.length, pivot.tail);
          });
  }

  // Takes everything out, and leaves the row zero.
  Panel unload() {
    size_t n = 0, fresh = 0;
    for_each_bit(busy_.data(), busy_.size(), [&](size_t w) {
      for_each_bit(&touched_[w], 1, [&](size_t bit) {
        columns_[n++] = u32(64 * w + bit);
        fresh += ~met_[w] >> bit & 1;
      });
      met_[w] |= std::exchange(touched_[w], 0);
    });
    std::fill(busy_.begin(), busy_.end(), 0);
    marked_ = 0;
    terms += Overlap::column * n;
    overlap.apart += Overlap::column * n;
    overlap.together += Overlap::column * fresh;
    poller_.step(50 + busy_.size() + n * sum_bytes_);
    n = field_.collect(sums_.data(), 1, columns_.data(), n, elements_.data());
    Panel panel{1, 1, {columns_.data(), columns_.data() + n}, field_.row(n + 1)};
    std::memcpy(panel.cells.data(), elements_.data(), field_.bytes(n));
    return panel;
  }

  u64 multiply_adds = 0;
  u64 terms = 0;  // with Overlap::column more for each column that was taken out
  Overlap overlap;

 private:
  // Calls visit(column) from left to right for the touched columns among leads(word), including
  // those that earlier visits touch.
  void sweep(auto&& leads, auto&& visit) {
    for (size_t b = 0; b < busy_.size(); ++b) {
      for (u64 ahead = ~u64{0}, words; (words = busy_[b] & ahead); ahead = words ^ -words) {
        const size_t w = 64 * b + size_t(__builtin_ctzll(words));
        for (u64 open = leads(w), met; (met = touched_[w] & open); open &= met ^ -met)
          visit(64 * w + size_t(__builtin_ctzll(met)));
      }
    }
  }

  void apply(size_t lead, const u32* columns, size_t length, Slice tail) {
    const size_t w = lead / 64;
    const u64 bit = u64{1} << lead % 64;
    touched_[w] &= ~bit;
    if (!field_.clear_lead(sums_.data(), lead, columns, length, tail, touched_.data(),
                           elements_.data()))
      return;
    mark_busy(columns, length);
    multiply_adds += length;
    terms += Overlap::column + length;
    overlap.apart += Overlap::column + length;
    if (!(met_[w] & bit)) overlap.together += Overlap::column + length;
    met_[w] |= bit;
    poller_.step(20 + 2 * length);
  }

  // Once a row has met many terms, it is cheaper to call all words busy than to mark its own.
  void mark_busy(const u32* columns, size_t n) {
    if (marked_ > touched_.size()) return;
    u64* const busy = busy_.data();
    if ((marked_ += 2 * n) <= touched_.size()) {
      for (size_t j = 0; j < n; ++j) busy[columns[j] / 4096] |= u64{1} << columns[j] / 64 % 64;
    } else {
      std::fill(busy_.begin(), busy_.end(), ~u64{0});
      busy_.back() = (u64{1} << touched_.size() % 64) - 1;
    }
  }

  const Field& field_;
  const size_t sum_bytes_;
  AlignedBuffer sums_;
  Buffer elements_;
  Vec<u32> columns_;
  Vec<u64> touched_;   // bits; a sum that is not touched is zero
  Vec<u64> met_;       // bits of the columns that a row of this group has had
  Vec<u64> busy_;      // a bit for each word of touched_; the other words are zero
  size_t marked_ = 0;  // what marking them has cost for this row
  Poller poller_;
};

}  // namespace ssg
