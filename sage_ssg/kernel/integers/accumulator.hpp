// One row over the integers, and its division with remainders.
#pragma once

#include <deque>

#include "integers/terms.hpp"
#include "monomials/table.hpp"

namespace ssg {

class Accumulator {
 public:
  Accumulator(const Gmp& gmp, const Monoid& monoid, const IntegerPolynomials& elements)
      : gmp_(gmp),
        monoid_(monoid),
        elements_(elements),
        monomials_(monoid.words()),
        value_(gmp),
        quotient_(gmp),
        spare_(gmp) {}

  // Adds the multiple of f that has this leading monomial, times a factor.
  void add(const IntegerPolynomial& f, Monomial lead, const Mpz& factor);

  // Takes the row out. Each coefficient, but for the first if that is to be kept, becomes its
  // remainder by the least leading coefficient of an element whose leading monomial divides its
  // own. A remainder is the least in size, or else it is not negative.
  IntegerPolynomial take_remainder(bool keeps_lead, bool least_in_size);

  // That element for a monomial, or none.
  u32 reducer_of(Monomial m) { return update(column_of(m)).reducer; }
  // Comes after the monomials of an element's tail have changed.
  void forget_multiples(u32 element);

  size_t columns() const { return monomials_.size(); }

 private:
  struct Column {
    u32 reducer = none, seen = 0;  // the best of the first elements
    Vec<u32> multiple;             // the columns of the reducer's multiple, if they are known
  };

  u32 column_of(Monomial m);
  Column& update(u32 column);
  Vec<u32> columns_of(const IntegerPolynomial& f, Monomial lead);
  void add_terms(const IntegerPolynomial& f, const Vec<u32>& columns, size_t first,
                 const Mpz& factor);
  void spill(u32 column);
  auto by_monomial() const {
    return [this](u32 a, u32 b) { return monoid_.less(monomials_[a], monomials_[b]); };
  }

  const Gmp& gmp_;
  const Monoid& monoid_;
  const IntegerPolynomials& elements_;
  MonomialTable monomials_;
  // A column's value is the sum of a short part, which takes most products, and a long one.
  Vec<i128> short_;
  std::deque<Integer> long_;
  std::deque<Column> columns_;
  Vec<u8> queued_;
  Vec<u32> heap_;
  Integer value_, quotient_, spare_;
  Poller poller_;
};

}  // namespace ssg
