// Odd moduli of several words.
#pragma once

#include "fields/long_words.hpp"
#include "fields/scalar.hpp"

namespace ssg {

// Montgomery's form with R = 2^(64 (n + 1)) for a prime of n words. The spare word lets a sum hold
// 2^64 products before one reduction. N is n, or zero if n is known only at run time.
template <size_t N>
class Montgomery {
 public:
  using Unit = u64;

  explicit Montgomery(std::vector<u64> p) : p_(std::move(p)) {
    u64 inverse = 1;
    for (int i = 0; i < 6; ++i) inverse *= 2 - p_[0] * inverse;
    minus_inverse_ = -inverse;
    std::vector<u64> value(width() + 1);
    value[0] = 1;
    for (size_t bit = 1; bit <= 128 * (width() + 1); ++bit) {
      for (size_t i = width(); i; --i) value[i] = value[i] << 1 | value[i - 1] >> 63;
      value[0] <<= 1;
      subtract_once(value.data(), value.data());
      value[width()] = 0;
      if (bit == 64 * (width() + 1)) one_ = value;
    }
    r_squared_ = value;
  }

  size_t width() const { return N ? N : p_.size(); }
  size_t sum_width() const { return 2 * width() + 2; }
  size_t limbs() const { return width(); }

  void read(u64* out, const u64* words) const { multiply(*this, out, words, r_squared_.data()); }
  void write(u64* words, const u64* a) const {
    Temporary<u64> sum(sum_width());
    std::copy_n(a, width(), static_cast<u64*>(sum));
    reduce(words, sum);
  }
  void widen(u64* sum, const u64* a) const {
    const u64* const one = one_.data();
    accumulate(sum, &a, &one, 1);
  }

  void accumulate(u64* sum, const u64* const* a, const u64* const* b, unsigned k) const {
    add_products(sum, a, b, k, width());
  }

  void reduce(u64* out, u64* sum) const {
    const size_t n = width();
    u64 overflow = 0;
    for (size_t i = 0; i <= n; ++i) {
      const u64 factor = sum[i] * minus_inverse_;
      u128 carry = 0;
      for (size_t j = 0; j < n; ++j, carry >>= 64)
        sum[i + j] = u64(carry += u128{factor} * p_[j] + sum[i + j]);
      sum[i + n] = u64(carry += u128{sum[i + n]} + overflow);
      overflow = u64(carry >> 64);
    }
    sum[2 * n + 1] = overflow;
    subtract_once(out, sum + n + 1);
  }

  void negated_inverse(u64* out, const u64* a) const {
    write(out, a);
    invert_unit(out, p_);
    read(out, out);
  }

 private:
  void subtract(u64* out, const u64* a, const u64* b) const {
    bool borrow = false;
    for (size_t i = 0; i < width(); ++i) {
      const u128 difference = u128{a[i]} - b[i] - borrow;
      out[i] = u64(difference);
      borrow = difference >> 64;
    }
  }

  // out = a modulo p, for an a of n + 1 words below 2p.
  void subtract_once(u64* out, const u64* a) const {
    size_t i = width() - 1;
    while (i && a[i] == p_[i]) --i;
    if (a[width()] || a[i] >= p_[i]) {
      subtract(out, a, p_.data());
    } else {
      for (size_t j = 0; j < width(); ++j) out[j] = a[j];
    }
  }

  std::vector<u64> p_, one_, r_squared_;
  u64 minus_inverse_;
};

}  // namespace ssg
