// GF(2^k) up to k = 128: an element is the bits of its polynomial, in W words.
#pragma once

#include "fields/scalar.hpp"
#include "fields/simd/loops.hpp"

namespace ssg {

template <size_t W>
class Carryless {
 public:
  using Unit = u64;

  // `modulus` has the k lower coefficients.
  Carryless(const std::vector<u64>& modulus, const Loops& loops)
      : loops_(&loops), k_(modulus.size()), overflow_((k_ + 7) / 8 * 256) {
    u128 top = 0;
    for (size_t i = 0; i < k_; ++i) top |= u128{modulus[i]} << i;
    u128 value = top;
    for (size_t i = 0; i < (k_ + 7) / 8 * 8; ++i) {
      u128* const table = &overflow_[i / 8 * 256];
      for (size_t lower = 0; lower < (1u << i % 8); ++lower)
        table[lower | 1 << i % 8] = table[lower] ^ value;
      value = (value << 1 & mask()) ^ (value >> (k_ - 1) ? top : 0);
    }
  }

  static constexpr size_t width() { return W; }
  static constexpr size_t sum_width() { return 2 * W; }
  static constexpr size_t limbs() { return W; }
  const Loops& loops() const { return *loops_; }

  void read(u64* out, const u64* words) const { std::copy_n(words, W, out); }
  void write(u64* words, const u64* a) const { std::copy_n(a, W, words); }
  void widen(u64* sum, const u64* a) const { std::copy_n(a, W, sum); }
  void accumulate(u64* sum, const u64* const* a, const u64* const* b, unsigned k) const {
    const u32 column = 0;
    for (unsigned i = 0; i < k; ++i) {
      const u8* const row = reinterpret_cast<const u8*>(a[i]);
      loops_->carryless_multiply_add(sum, W, 1, &column, 1, &row, 1, b[i]);
    }
  }
  void reduce(u64* out, u64* sum) const {
    const u128 low = u128{sum[1]} << 64 | sum[0];
    u128 result = low & mask(), high = low >> (k_ - 1) >> 1;
    if constexpr (W == 2) high |= (u128{sum[3]} << 64 | sum[2]) << (128 - k_);
    for (const u128* table = overflow_.data(); high; high >>= 8, table += 256)
      result ^= table[u8(high)];
    for (size_t w = 0; w < W; ++w) out[w] = u64(result >> 64 * w);
  }
  void negated_inverse(u64* out, const u64* a) const {
    const u64 exponent[2] = {u64(mask() - 1), u64(mask() >> 64)};
    power(*this, out, a, exponent, 2);
  }

 private:
  u128 mask() const { return ~u128{0} >> (128 - k_); }

  const Loops* loops_;
  size_t k_;
  std::vector<u128> overflow_;  // what each byte of a product beyond its k lowest bits is worth
};

template <size_t W>
class CarrylessField : public ScalarField<Carryless<W>> {
 public:
  using ScalarField<Carryless<W>>::ScalarField;

  void multiply_add(u8* cells, unsigned lanes, const u32* columns, size_t n, const Slice* rows,
                    unsigned k, const u8* factors) const override {
    const u8* starts[max_batch];
    for (unsigned i = 0; i < k; ++i) starts[i] = rows[i].row + 8 * W * rows[i].offset;
    this->a_.loops().carryless_multiply_add(this->at(cells, 0), W, lanes, columns, n, starts, k,
                                            this->at(factors, 0));
  }
};

}  // namespace ssg
