// A linear form u gives the sequence u(z^i). If its minimal polynomial f has the degree of the
// ideal, the powers of z are a basis of the quotient. Then x = N_x / N_1 modulo f, where N_a / f is
// the series with the coefficients u(a z^i). No step is taken on trust: a poor u only makes f
// shorter.
#include <numeric>
#include <random>

#include "orders/fglm.hpp"

namespace ssg {
namespace {

// Coefficients from the constant one up. The field is not packed, so they can be addressed.
class Dense {
 public:
  Dense(const Field& field, size_t size) : width_(field.bytes(1)), data_(field.row(size)) {}
  u8* operator[](size_t i) { return data_.data() + i * width_; }
  const u8* operator[](size_t i) const { return data_.data() + i * width_; }

 private:
  size_t width_;
  Buffer data_;
};

void reverse(const Field& field, u8* to, const u8* from, size_t n) {
  Vec<u32> places(n);
  std::iota(places.rbegin(), places.rend(), 0);
  field.gather(to, from, places.data(), n);
}

// Berlekamp and Massey's algorithm, one term at a time.
class Recurrence {
 public:
  Recurrence(const Field& field, size_t most)
      : field_(field),
        size_(2 * most + 2),
        terms_(field, size_),
        current_(field, size_),
        previous_(field, size_),
        spare_(field, size_),
        scalars_(field, 3) {
    for (u8* one : {current_[0], previous_[0]}) field.copy(one, 0, field.one(), 0);
    field.copy(scalars_[0], 0, field.minus_one(), 0);
  }

  size_t length() const { return length_; }
  // How many terms have confirmed the recurrence.
  size_t confirmations() const { return count_ > 2 * length_ ? count_ - 2 * length_ : 0; }

  void add(const u8* term) {
    u8 *const newest = terms_[size_ - ++count_], *const discrepancy = scalars_[1],
              *const factor = scalars_[2];
    field_.copy(newest, 0, term, 0);
    field_.dot(discrepancy, current_[0], newest, length_ + 1);
    ++shift_;
    if (field_.is_zero(discrepancy)) return;
    const bool grows = 2 * length_ < count_;
    if (grows) std::memcpy(spare_[0], current_[0], field_.bytes(length_ + 1));
    field_.dot(factor, discrepancy, scalars_[0], 1);
    field_.add_multiple(current_[shift_], previous_[0], factor, previous_length_ + 1);
    if (!grows) return;
    std::swap(previous_, spare_);
    previous_length_ = std::exchange(length_, count_ - length_);
    field_.negated_inverse(scalars_[0], discrepancy);
    shift_ = 0;
  }

  // The minimal polynomial, monic.
  Dense minimal() const { return reversed(current_, length_); }
  // The denominator of the convergent before it: times N_1 it is a constant modulo f.
  Dense before() const { return reversed(previous_, previous_length_); }

 private:
  Dense reversed(const Dense& from, size_t degree) const {
    Dense result(field_, length_ + 1);
    reverse(field_, result[0], from[0], degree + 1);
    return result;
  }

  const Field& field_;
  size_t size_, count_ = 0, length_ = 0, previous_length_ = 0, shift_ = 0;
  Dense terms_;  // backwards from the end
  Dense current_, previous_, spare_, scalars_;
};

// N * g modulo f, for the numerator N of the first n terms of a series, where f has degree n.
Dense numerator_times(const Field& field, const Dense& series, const Dense& g, const Dense& f,
                      size_t n) {
  Dense product(field, 2 * n + 1), factor(field, 1);
  Poller poller;
  for (size_t k = 0; k < n; ++k, poller.step(field.bytes(n))) {
    field.dot(factor[0], f[k + 1], series[0], n - k);
    field.add_multiple(product[k], g[0], factor[0], n);
  }
  for (size_t k = n; k--; poller.step(field.bytes(n))) {
    field.dot(factor[0], product[k + n], field.minus_one(), 1);
    field.add_multiple(product[k], f[0], factor[0], n + 1);
  }
  return product;
}

// The same small integers in every field of characteristic zero's images.
Buffer arbitrary_form(const Quotient& quotient) {
  const Field& field = quotient.field;
  Dense choices(field, 1024);
  for (size_t i = 1; i < 1024; ++i) {
    field.copy(choices[i], 0, choices[i - 1], 0);
    field.add_multiple(choices[i], field.one(), field.one(), 1);
  }
  std::minstd_rand random;
  Vec<u32> places(quotient.dimension());
  for (u32& place : places) place = u32(random() % 1024);
  Buffer form = quotient.vector();
  field.gather(form.data(), choices[0], places.data(), places.size());
  return form;
}

}  // namespace

std::optional<Converted> convert_in_shape_position(Quotient& quotient, const Monoid& target) {
  const Field& field = quotient.field;
  const size_t n = quotient.dimension();
  WordList powers(target.words());
  for (u32 v = 0; v < quotient.variables(); ++v) target.set_variable(powers.emplace(), v);
  const Vec<u32> descending = sorted_indices(
      powers.size(), [&](u32 a, u32 b) { return target.less(powers[b], powers[a]); });
  const u32 z = descending.back();
  const size_t others = descending.size() - 1;
  Scratch top(target.words());
  target.set_variable(top, z, n);
  if (field.packed() || (others && target.less(powers[descending[others - 1]], top)))
    return std::nullopt;

  Vec<Buffer> variables;
  Vec<Dense> series;
  for (size_t i = 0; i < others; ++i) variables.push_back(quotient.variable(descending[i]));
  for (size_t i = 0; i <= others; ++i) series.emplace_back(field, n);
  Recurrence recurrence(field, n);
  Buffer form = arbitrary_form(quotient);
  for (size_t i = 0; i < 2 * n; ++i, checkpoint()) {
    if (i % 64 == 0) observer().advance("change of order", i, 2 * n);
    recurrence.add(form.data());
    if (recurrence.confirmations() > 24) return std::nullopt;
    if (i < n) {
      for (size_t j = 0; j < others; ++j)
        field.dot(series[j][i], variables[j].data(), form.data(), n);
      field.copy(series[others][i], 0, form.data(), 0);
    }
    form = quotient.pull_back(z, form.data());
  }
  if (recurrence.length() != n) return std::nullopt;
  observer().advance("change of order", 2 * n, 2 * n);

  const Dense f = recurrence.minimal();
  Dense inverse = recurrence.before();
  Dense constant = numerator_times(field, series[others], inverse, f, n);
  if (field.is_zero(constant[0]) || field.first_nonzero(constant[1], n - 1) != n - 1)
    return std::nullopt;
  field.negated_inverse(constant[0], constant[0]);
  field.scale(constant[0], field.minus_one(), 1);
  field.scale(inverse[0], constant[0], n);

  Converted converted{std::make_shared<Support>(target.words()), {}};
  for (size_t k = n; k--;) target.set_variable(converted.support->tail.emplace(), z, k);
  for (size_t j = 0; j <= others; ++j) {
    converted.support->leads.push(j < others ? powers[descending[j]] : static_cast<Word*>(top));
    converted.rows.push_back(field.row(n));
  }
  parallel_each(others, n * field.bytes(n) / 4, [&](size_t j) {
    reverse(field, converted.rows[j].data(), numerator_times(field, series[j], inverse, f, n)[0],
            n);
  });
  reverse(field, converted.rows[others].data(), f[0], n);
  field.scale(converted.rows[others].data(), field.minus_one(), n);
  return converted;
}

}  // namespace ssg
