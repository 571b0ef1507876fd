// All that elimination asks of a field.
#pragma once

#include <memory>
#include <vector>

#include "fields/storage.hpp"

namespace ssg {

// The most rows that one call of multiply_add takes.
inline constexpr unsigned max_batch = 32;

// Modulo a composite N, an element that is not zero had no inverse.
struct NotAUnit {
  std::vector<u64> divisor;  // of N, and a proper one; lowest word first
};

// In a product of fields, an element that is zero in some of them had to be inverted. This is the
// only way in which such a run can part from the runs in the single fields, so it ends here.
struct VanishedPivot {};

// What drain found in a cell.
struct Drained {
  bool taken;  // something nonzero was moved out
  bool left;   // something nonzero stays
};

inline void set_bits(u64* bits, const u32* places, size_t n) {
  for (size_t j = 0; j < n; ++j) bits[places[j] / 64] |= u64{1} << places[j] % 64;
}

// Rows are reduced side by side, one in each lane. The lanes of one column form a cell of sums,
// which hold products without reducing each. A sum of zero bits is zero.
class Field : public Storage {
 public:
  Field(size_t element_bits, size_t sum_bits, size_t limbs, unsigned min_lanes, unsigned max_lanes,
        bool takes_one_lane = false)
      : Storage(element_bits),
        sum_bits(sum_bits),
        limbs(limbs),
        min_lanes(min_lanes),
        max_lanes(max_lanes),
        takes_one_lane(takes_one_lane || min_lanes == 1) {}
  virtual ~Field() = default;

  const size_t sum_bits;
  const size_t limbs;                   // words of an element outside the kernel
  const unsigned min_lanes, max_lanes;  // any power of two between them will do
  const bool takes_one_lane;            // as well, but for multiply_add

  // Any `count` words below `bound`, followed by zeros, are an element as `read` takes it, and
  // different words are different elements. The count is zero if none are to be drawn at random.
  struct Digits {
    u64 bound = 0;
    size_t count = 0;
    size_t fields = 1;  // in a product of fields, each gets its share of the words
  } random_digits;

  virtual void read(u8* row, const u64* words, size_t n) const = 0;
  virtual void write(u64* words, const u8* row, size_t n) const = 0;

  // sums[places[j] * stride] = from[j] for j below n, where the sums count from `lane` and are
  // zero. Over GF(2) it adds, so there a place may come twice.
  virtual void spread(u8* sums, size_t lane, size_t stride, const u32* places, Slice from,
                      size_t n) const = 0;
  // Moves the lanes from `first` on out of the cell, as elements. The others of `out` become zero.
  virtual Drained drain(u8* cell, unsigned lanes, unsigned first, u8* out) const = 0;
  // Drains the cells of n columns. Those that are not zero go to `out`, and their columns to the
  // front. Returns how many they are.
  virtual size_t collect(u8* cells, unsigned lanes, u32* columns, size_t n, u8* out) const {
    const size_t cell_bytes = lanes * sum_bits / 8, out_bytes = bytes(lanes);
    size_t kept = 0;
    Poller poller;
    for (size_t j = 0; j < n; ++j, poller.step(cell_bytes))
      if (drain(cells + columns[j] * cell_bytes, lanes, 0, out + kept * out_bytes).taken)
        columns[kept++] = columns[j];
    return kept;
  }
  // cells[columns[j]][l] += the sum of rows[i][j] * factors[i][l] over i below k, for j below n.
  virtual void multiply_add(u8* cells, unsigned lanes, const u32* columns, size_t n,
                            const Slice* rows, unsigned k, const u8* factors) const = 0;
  // A step of a lone row: takes the sum of `lead` out, adds that multiple of the tail, and sets the
  // bits of its columns. False if the sum was zero. `factor` is room for one element.
  virtual bool clear_lead(u8* sums, size_t lead, const u32* columns, size_t n, Slice tail,
                          u64* touched, u8* factor) const {
    if (!drain(sums + lead * sum_bits / 8, 1, 0, factor).taken) return false;
    multiply_add(sums, 1, columns, n, &tail, 1, factor);
    set_bits(touched, columns, n);
    return true;
  }

  // to += factor * from.
  virtual void add_multiple(u8* to, const u8* from, const u8* factor, size_t n) const = 0;
  // to += the sum of factors[i] * row i, for k rows that lie `stride` bytes apart.
  virtual void add_combination(u8* to, const u8* rows, size_t stride, const u8* factors, size_t k,
                               size_t n) const {
    Buffer factor = row(1);
    Poller poller;
    for (size_t i = 0; i < k; ++i, poller.step(n)) {
      if (is_zero(factors, i)) continue;
      copy(factor.data(), 0, factors, i);
      add_multiple(to, rows + i * stride, factor.data(), n);
    }
  }
  virtual void scale(u8* row, const u8* factor, size_t n) const = 0;
  virtual void dot(u8* out, const u8* a, const u8* b, size_t n) const = 0;
  // The same from an element of `a` on.
  virtual void dot_from(u8* out, Slice a, const u8* b, size_t n) const {
    dot(out, a.row + bytes(a.offset), b, n);
  }
  // out = -1 / a.
  virtual void negated_inverse(u8* out, const u8* a) const = 0;

  const u8* one() const { return one_.data(); }
  const u8* minus_one() const { return minus_one_.data(); }

 protected:
  // Every constructor ends with it. `words` is the one as read takes it.
  void set_one(std::vector<u64> words = {1}) {
    words.resize(limbs);
    one_ = row(1);
    minus_one_ = row(1);
    read(one_.data(), words.data(), 1);
    negated_inverse(minus_one_.data(), one());
  }

 private:
  Buffer one_, minus_one_;
};

}  // namespace ssg
