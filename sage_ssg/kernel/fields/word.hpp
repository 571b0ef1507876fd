// Primes below 2^64.
#pragma once

#include "fields/long_words.hpp"
#include "fields/scalar.hpp"
#include "fields/simd/loops.hpp"

namespace ssg {

// Any modulus of one word. A sum has three words.
class WordArithmetic {
 public:
  using Unit = u64;

  explicit WordArithmetic(u64 p)
      : p_(p),
        shift_(unsigned(__builtin_clzll(p))),
        divisor_(p << shift_),
        reciprocal_(u64(~u128{0} / divisor_)) {}

  static constexpr size_t width() { return 1; }
  static constexpr size_t sum_width() { return 3; }
  static constexpr size_t limbs() { return 1; }

  // x modulo p, for x below p * 2^64: Möller and Granlund's division by a precomputed reciprocal.
  u64 remainder(u128 x) const {
    x <<= shift_;
    const u128 quotient = u128{reciprocal_} * u64(x >> 64) + x;
    u64 r = u64(x) - (u64(quotient >> 64) + 1) * divisor_;
    r += divisor_ & -u64{r > u64(quotient)};
    return (r >= divisor_ ? r - divisor_ : r) >> shift_;
  }

  void read(u64* out, const u64* words) const { *out = *words; }
  void write(u64* words, const u64* a) const { *words = *a; }
  void widen(u64* sum, const u64* a) const { *sum = *a; }
  void accumulate(u64* sum, const u64* const* a, const u64* const* b, unsigned k) const {
    u128 low = u128{sum[1]} << 64 | sum[0];
    u64 high = sum[2];
    for (unsigned i = 0; i < k; ++i) high += __builtin_add_overflow(low, u128{*a[i]} * *b[i], &low);
    sum[0] = u64(low), sum[1] = u64(low >> 64), sum[2] = high;
  }
  void reduce(u64* out, u64* sum) const {
    const u64 high = sum[2] || sum[1] >= p_ ? remainder(u128{sum[2]} << 64 | sum[1]) : sum[1];
    *out = remainder(u128{high} << 64 | sum[0]);
  }
  void negated_inverse(u64* out, const u64* a) const {
    *out = *a;
    invert_unit(out, {p_});
  }

 private:
  u64 p_;
  unsigned shift_;
  u64 divisor_, reciprocal_;
};

// A modulus of 32 to 64 bits on the SIMD loops. WordModulus describes the sums.
class WordField : public ScalarField<WordArithmetic> {
 public:
  WordField(u64 p, const Loops& loops);

  void spread(u8* sums, size_t lane, size_t stride, const u32* places, Slice from,
              size_t n) const override;
  Drained drain(u8* cell, unsigned lanes, unsigned first, u8* out) const override;
  void multiply_add(u8* cells, unsigned lanes, const u32* columns, size_t n, const Slice* rows,
                    unsigned k, const u8* factors) const override;
  void add_multiple(u8* to, const u8* from, const u8* factor, size_t n) const override {
    loops_.add_multiple(modulus_, to, from, factor, n);
  }
  void scale(u8* row, const u8* factor, size_t n) const override {
    loops_.scale(modulus_, row, factor, n);
  }

 private:
  const WordLoops& loops_;
  WordModulus modulus_;
};

}  // namespace ssg
