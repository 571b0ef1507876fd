// A Field made from the arithmetic of single elements.
#pragma once

#include "fields/field.hpp"

namespace ssg {

// Room for a few units, on the stack unless they are many. It starts as zeros.
template <class Unit>
class Temporary {
 public:
  explicit Temporary(size_t n) : long_(n > 24 ? n : 0) {
    if (n <= 24) std::fill_n(short_, n, 0);
  }
  operator Unit*() { return long_.empty() ? short_ : long_.data(); }

 private:
  Unit short_[24];
  std::vector<Unit> long_;
};

// An Arithmetic has a type Unit and these members. Elements and sums are arrays of units.
//
//   width(), sum_width(), limbs()   units of an element and of a sum; words outside the kernel
//   read(out, words), write(words, a)
//   widen(sum, a)                    sum = a, where the sum was zero
//   accumulate(sum, a, b, k)        sum += a[i] * b[i] for i below k: two arrays of pointers
//   reduce(out, sum)                out = sum, which is left undefined
//   negated_inverse(out, a)
template <class Arithmetic, class Unit = typename Arithmetic::Unit>
void multiply(const Arithmetic& arithmetic, Unit* out, const Unit* a, const Unit* b) {
  Temporary<Unit> sum(arithmetic.sum_width());
  arithmetic.accumulate(sum, &a, &b, 1);
  arithmetic.reduce(out, sum);
}

// out = a to the power of the `words` words of `exponent`, which is not zero.
template <class Arithmetic, class Unit = typename Arithmetic::Unit>
void power(const Arithmetic& arithmetic, Unit* out, const Unit* a, const u64* exponent,
           size_t words) {
  Temporary<Unit> result(arithmetic.width());
  Unit* const r = result;
  Poller poller;
  bool started = false;
  for (size_t bit = 64 * words; bit--; poller.step(arithmetic.width() * arithmetic.width())) {
    if (started) multiply(arithmetic, r, r, r);
    if (!(exponent[bit / 64] >> bit % 64 & 1)) continue;
    if (started) multiply(arithmetic, r, r, a);
    if (!started) std::copy_n(a, arithmetic.width(), r);
    started = true;
  }
  std::copy_n(r, arithmetic.width(), out);
}

template <class Unit>
bool all_zero(const Unit* units, size_t n) {
  Unit any = 0;
  for (size_t i = 0; i < n; ++i) any |= units[i];
  return !any;
}

template <class Arithmetic>
class ScalarField : public Field {
 public:
  using Unit = typename Arithmetic::Unit;

  explicit ScalarField(Arithmetic given, unsigned min_lanes = 1, unsigned max_lanes = 8,
                       size_t sum_units = 0)
      : Field(8 * sizeof(Unit) * given.width(),
              8 * sizeof(Unit) * (sum_units ? sum_units : given.sum_width()), given.limbs(),
              min_lanes, max_lanes, true),
        a_(std::move(given)) {
    set_one();
  }

  void read(u8* row, const u64* words, size_t n) const override {
    for (size_t j = 0; j < n; ++j) a_.read(at(row, j), words + j * limbs);
  }
  void write(u64* words, const u8* row, size_t n) const override {
    for (size_t j = 0; j < n; ++j) a_.write(words + j * limbs, at(row, j));
  }
  void spread(u8* sums, size_t lane, size_t stride, const u32* places, Slice from,
              size_t n) const override {
    for (size_t j = 0; j < n; ++j)
      a_.widen(sum_at(sums, places[j] * stride + lane), at(from.row, from.offset + j));
  }
  Drained drain(u8* cell, unsigned lanes, unsigned first, u8* out) const override {
    Drained found{false, false};
    for (unsigned l = 0; l < lanes; ++l) {
      Unit *const sum = sum_at(cell, l), *const element = at(out, l);
      std::fill_n(element, a_.width(), 0);
      if (all_zero(sum, a_.sum_width())) continue;
      a_.reduce(element, sum);
      std::fill_n(sum, a_.sum_width(), 0);
      if (all_zero(element, a_.width())) continue;
      (l < first ? found.left : found.taken) = true;
      if (l >= first) continue;
      a_.widen(sum, element);
      std::fill_n(element, a_.width(), 0);
    }
    return found;
  }
  void multiply_add(u8* cells, unsigned lanes, const u32* columns, size_t n, const Slice* rows,
                    unsigned k, const u8* factors) const override {
    Poller poller;
    for (unsigned l = 0; l < lanes; ++l) {
      const Unit *coefficient[max_batch], *factor[max_batch];
      unsigned used = 0;
      for (unsigned i = 0; i < k; ++i) {
        coefficient[used] = at(rows[i].row, rows[i].offset);
        factor[used] = at(factors, i * lanes + l);
        used += !all_zero(factor[used], a_.width());
      }
      for (size_t j = 0; used && j < n; ++j, poller.step(used * a_.width() * a_.width())) {
        a_.accumulate(sum_at(cells, size_t{columns[j]} * lanes + l), coefficient, factor, used);
        for (unsigned i = 0; i < used; ++i) coefficient[i] += a_.width();
      }
    }
  }
  void add_multiple(u8* to, const u8* from, const u8* factor, size_t n) const override {
    Temporary<Unit> sum(a_.sum_width());
    const Unit* const f = at(factor, 0);
    Poller poller;
    for (size_t j = 0; j < n; ++j, poller.step(4 * a_.width() * a_.width())) {
      const Unit* const other = at(from, j);
      if (all_zero(other, a_.width())) continue;
      std::fill_n(static_cast<Unit*>(sum), a_.sum_width(), 0);
      a_.widen(sum, at(to, j));
      a_.accumulate(sum, &other, &f, 1);
      a_.reduce(at(to, j), sum);
    }
  }
  void scale(u8* row, const u8* factor, size_t n) const override {
    Poller poller;
    for (size_t j = 0; j < n; ++j, poller.step(4 * a_.width() * a_.width()))
      multiply(a_, at(row, j), at(row, j), at(factor, 0));
  }
  void dot(u8* out, const u8* a, const u8* b, size_t n) const override {
    Temporary<Unit> sum(a_.sum_width());
    for (size_t j = 0; j < n; ++j) {
      const Unit *const x = at(a, j), *const y = at(b, j);
      a_.accumulate(sum, &x, &y, 1);
    }
    a_.reduce(at(out, 0), sum);
  }
  void negated_inverse(u8* out, const u8* a) const override {
    a_.negated_inverse(at(out, 0), at(a, 0));
  }

 protected:
  Unit* at(u8* row, size_t j) const { return reinterpret_cast<Unit*>(row) + j * a_.width(); }
  const Unit* at(const u8* row, size_t j) const { return at(const_cast<u8*>(row), j); }
  Unit* sum_at(u8* sums, size_t i) const {
    return reinterpret_cast<Unit*>(sums) + i * a_.sum_width();
  }

  const Arithmetic a_;
};

}  // namespace ssg
