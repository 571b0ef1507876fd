// GF(2): rows and cells are packed as bits.
#pragma once

#include "fields/field.hpp"
#include "fields/simd/loops.hpp"

namespace ssg {

class BinaryField : public Field {
 public:
  explicit BinaryField(const Loops& loops) : Field(1, 1, 1, width, width), loops_(loops) {
    set_one();
  }

  void read(u8* row, const u64* words, size_t n) const override;
  void write(u64* words, const u8* row, size_t n) const override;
  void spread(u8* sums, size_t lane, size_t stride, const u32* places, Slice from,
              size_t n) const override;
  Drained drain(u8* cell, unsigned lanes, unsigned first, u8* out) const override;
  void multiply_add(u8* cells, unsigned lanes, const u32* columns, size_t n, const Slice* rows,
                    unsigned k, const u8* factors) const override;
  void add_multiple(u8* to, const u8* from, const u8* factor, size_t n) const override;
  void scale(u8* row, const u8* factor, size_t n) const override;
  void dot(u8* out, const u8* a, const u8* b, size_t n) const override { dot_from(out, {a}, b, n); }
  void dot_from(u8* out, Slice a, const u8* b, size_t n) const override;
  void negated_inverse(u8* out, const u8*) const override { *out = 1; }

 private:
  static constexpr unsigned width = 512, cell_bytes = width / 8;

  const Loops& loops_;
};

}  // namespace ssg
