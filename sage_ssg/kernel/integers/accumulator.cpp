#include "integers/accumulator.hpp"

namespace ssg {

u32 Accumulator::column_of(Monomial m) {
  const u32 column = monomials_.insert(m);
  if (column == short_.size()) {
    short_.push_back(0), queued_.push_back(0);
    long_.emplace_back(gmp_), columns_.emplace_back();
  }
  return column;
}

Accumulator::Column& Accumulator::update(u32 number) {
  Column& column = columns_[number];
  for (; column.seen < elements_.size(); ++column.seen) {
    const IntegerPolynomial& f = elements_[column.seen];
    if (!monoid_.divides(f.lead(), monomials_[number])) continue;
    if (column.reducer != none) {
      const Mpz a = f.leading(), b = elements_[column.reducer].leading();
      const int sign = gmp_.cmp(&a, &b);
      if (sign > 0 || (sign == 0 && f.size() > elements_[column.reducer].size())) continue;
    }
    column.reducer = column.seen;
    column.multiple.clear();
  }
  return column;
}

void Accumulator::forget_multiples(u32 element) {
  for (Column& column : columns_)
    if (column.reducer == element) column.multiple.clear();
}

Vec<u32> Accumulator::columns_of(const IntegerPolynomial& f, Monomial lead) {
  Scratch multiplier(monoid_.words()), product(monoid_.words());
  monoid_.divide(multiplier, lead, f.lead());
  Vec<u32> columns(f.size());
  for (size_t j = 0; j < f.size(); ++j) {
    monoid_.multiply(product, multiplier, f.monomials[j]);
    columns[j] = column_of(product);
  }
  return columns;
}

void Accumulator::add(const IntegerPolynomial& f, Monomial lead, const Mpz& factor) {
  add_terms(f, columns_of(f, lead), 0, factor);
}

void Accumulator::spill(u32 column) {
  const i128 value = std::exchange(short_[column], 0);
  const u128 size = value < 0 ? -u128(value) : u128(value);
  const u64 limbs[] = {u64(size), u64(size >> 64)};
  const Mpz part = view(limbs, 2, value < 0);
  gmp_.add(&long_[column], &long_[column], &part);
}

void Accumulator::add_terms(const IntegerPolynomial& f, const Vec<u32>& columns, size_t first,
                            const Mpz& factor) {
  if (!factor.size) return;
  poller_.step(f.size() * 4 * factor.length());
  for (size_t j = first; j < f.size(); ++j) {
    if (queued_[columns[j]]) continue;
    queued_[columns[j]] = 1;
    heap_.push_back(columns[j]);
    std::push_heap(heap_.begin(), heap_.end(), by_monomial());
  }
  size_t j = first;
  if (factor.bits() < 63) {
    const i64 q = factor.size * i64(factor.limbs[0]);
    for (; j < f.words.size(); ++j) {
      // A product has at most 124 bits, so a sum that is spilled from 126 on never overflows.
      const i128 sum = short_[columns[j]] += i128{q} * f.words[j];
      if (u64((sum >> 126) + 1) > 1) spill(columns[j]);
    }
  }
  for (; j < f.size(); ++j) {
    const Mpz c = f.coefficients[j];
    gmp_.addmul(&long_[columns[j]], &c, &factor);
    poller_.step(c.length() * factor.length());
  }
}

IntegerPolynomial Accumulator::take_remainder(bool keeps_lead, bool least_in_size) {
  IntegerPolynomial remainder(monoid_.words());
  while (!heap_.empty()) {
    std::pop_heap(heap_.begin(), heap_.end(), by_monomial());
    const u32 number = heap_.back();
    heap_.pop_back();
    queued_[number] = 0;
    if (!short_[number] && !long_[number].size) continue;
    spill(number);
    value_.swap(long_[number]);
    long_[number].size = 0;
    Column& column = update(number);
    if (column.reducer != none && value_.size && !(keeps_lead && !remainder.size())) {
      const IntegerPolynomial& f = elements_[column.reducer];
      Mpz leading = f.leading();
      gmp_.fdiv_qr(&quotient_, &value_, &value_, &leading);
      leading.size = -leading.size;
      if (least_in_size && value_.size) {
        gmp_.add(&spare_, &value_, &leading);
        const u64 one = 1;
        const Mpz unit = view(&one, 1);
        if (gmp_.cmpabs(&spare_, &value_) < 0)
          value_.swap(spare_), gmp_.add(&quotient_, &quotient_, &unit);
      }
      if (quotient_.size && f.size() > 1) {
        if (column.multiple.empty()) column.multiple = columns_of(f, monomials_[number]);
        quotient_.size = -quotient_.size;
        add_terms(f, column.multiple, 1, quotient_);
      }
    }
    if (value_.size) remainder.push(monomials_[number], value_);
  }
  return remainder;
}

}  // namespace ssg
