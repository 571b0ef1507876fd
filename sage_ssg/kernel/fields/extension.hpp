// Extension fields of any size, and small ones by tables of logarithms.
#pragma once

#include <stdexcept>

#include "fields/scalar.hpp"
#include "fields/word.hpp"

namespace ssg {

// Polynomials over Base modulo a monic one. A sum is a product's 2k - 1 coefficients, unreduced.
template <class Base>
class Extension {
 public:
  using Unit = u64;

  // `modulus` has the k lower coefficients, as Base reads them.
  Extension(Base base, const std::vector<u64>& modulus)
      : base_(std::move(base)), w_(base_.width()), k_(modulus.size() / w_), minus_one_(w_) {
    one_ = minus_one_;
    one_[0] = 1;
    base_.read(one_.data(), one_.data());
    base_.negated_inverse(minus_one_.data(), one_.data());
    top_.resize(width());
    read(top_.data(), modulus.data());
    for (size_t i = 0; i < k_; ++i)
      multiply(base_, &top_[i * w_], &top_[i * w_], minus_one_.data());
  }

  size_t width() const { return k_ * w_; }
  size_t sum_width() const { return (2 * k_ - 1) * base_.sum_width(); }
  size_t limbs() const { return width(); }

  void read(u64* out, const u64* words) const {
    for (size_t i = 0; i < width(); i += w_) base_.read(out + i, words + i);
  }
  void write(u64* words, const u64* a) const {
    for (size_t i = 0; i < width(); i += w_) base_.write(words + i, a + i);
  }
  void widen(u64* sum, const u64* a) const {
    for (size_t i = 0; i < k_; ++i) base_.widen(part(sum, i), a + i * w_);
  }
  void accumulate(u64* sum, const u64* const* a, const u64* const* b, unsigned count) const {
    const u64 *x[max_batch], *y[max_batch];
    for (size_t i = 0; i < k_; ++i) {
      for (unsigned r = 0; r < count; ++r) x[r] = a[r] + i * w_;
      for (size_t j = 0; j < k_; ++j) {
        for (unsigned r = 0; r < count; ++r) y[r] = b[r] + j * w_;
        base_.accumulate(part(sum, i + j), x, y, count);
      }
    }
  }
  void reduce(u64* out, u64* sum) const {
    Temporary<u64> high(w_);
    for (size_t d = 2 * k_ - 2; d >= k_; --d) {
      base_.reduce(high, part(sum, d));
      const u64* const factor = high;
      for (size_t i = 0; i < k_; ++i) {
        const u64* const coefficient = &top_[i * w_];
        if (!all_zero(coefficient, w_))
          base_.accumulate(part(sum, d - k_ + i), &factor, &coefficient, 1);
      }
    }
    for (size_t i = 0; i < k_; ++i) base_.reduce(out + i * w_, part(sum, i));
  }

  // Euclid's algorithm, with r = t * a modulo the modulus throughout.
  void negated_inverse(u64* out, const u64* a) const {
    using Coefficients = std::vector<u64>;
    Coefficients r0(top_), r1(a, a + width()), t0(width() + w_), t1(one_), factor(w_), inverse(w_);
    r0.insert(r0.end(), minus_one_.begin(), minus_one_.end());
    t1.resize(t0.size());
    const auto trim = [&](Coefficients& f) {
      while (!f.empty() && all_zero(&f[f.size() - w_], w_)) f.resize(f.size() - w_);
    };
    for (trim(r1);; std::swap(r0, r1), std::swap(t0, t1), checkpoint()) {
      if (r1.empty()) throw std::invalid_argument("the modulus of the field is reducible");
      base_.negated_inverse(inverse.data(), &r1[r1.size() - w_]);
      if (r1.size() == w_) break;
      for (; r0.size() >= r1.size(); trim(r0)) {
        const size_t shift = r0.size() - r1.size();
        multiply(base_, factor.data(), &r0[r0.size() - w_], inverse.data());
        add_multiple(&r0[shift], r1.data(), factor.data(), r1.size());
        add_multiple(&t0[shift], t1.data(), factor.data(), t0.size() - shift);
      }
    }
    for (size_t i = 0; i < width(); i += w_) multiply(base_, out + i, &t1[i], inverse.data());
  }

 private:
  u64* part(u64* sum, size_t i) const { return sum + i * base_.sum_width(); }

  void add_multiple(u64* to, const u64* from, const u64* factor, size_t units) const {
    for (size_t i = 0; i < units; i += w_) {
      Temporary<u64> sum(base_.sum_width());
      const u64* const other = from + i;
      base_.widen(sum, to + i);
      base_.accumulate(sum, &other, &factor, 1);
      base_.reduce(to + i, sum);
    }
  }

  Base base_;
  size_t w_, k_;
  std::vector<u64> minus_one_, one_;
  std::vector<u64> top_;  // the k-th power of the generator
};

// A field of at most 2^16 elements. An element is zero, or one more than its logarithm; sums go by
// Zech's table.
class Logarithms {
 public:
  using Unit = u16;

  Logarithms(u64 p, const std::vector<u64>& modulus);

  static constexpr size_t width() { return 1; }
  static constexpr size_t sum_width() { return 1; }
  size_t limbs() const { return degree_; }

  void read(u16* out, const u64* digits) const { *out = element_[number_of(digits)]; }
  void write(u64* digits, const u16* a) const { set_digits(digits, number_[*a]); }
  void widen(u16* sum, const u16* a) const { *sum = *a; }
  void accumulate(u16* sum, const u16* const* a, const u16* const* b, unsigned k) const {
    u32 total = *sum;
    for (unsigned i = 0; i < k; ++i) {
      if (!*a[i] || !*b[i]) continue;
      const u32 product = times(*a[i], *b[i]);
      const u32 factor = total ? plus_one_[times(total, units_ + 2 - product)] : 1;
      total = factor ? times(factor, product) : 0;
    }
    *sum = u16(total);
  }
  void reduce(u16* out, u16* sum) const { *out = *sum; }
  void negated_inverse(u16* out, const u16* a) const {
    *out = u16(times(element_[p_ - 1], units_ + 2 - *a));
  }

 private:
  u32 times(u32 a, u32 b) const { return a + b - 1 > units_ ? a + b - 1 - units_ : a + b - 1; }
  u32 number_of(const u64* digits) const;
  void set_digits(u64* digits, u32 number) const;

  u32 p_, degree_, units_;
  std::vector<u16> element_, number_;  // to and from the number whose digits are the coefficients
  std::vector<u16> plus_one_;
};

}  // namespace ssg
