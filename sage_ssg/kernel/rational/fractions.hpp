// Rational numbers as elements of a fixed width.
#pragma once

#include <optional>

#include "rational/integer.hpp"

namespace ssg {

// In lowest terms, with a positive denominator; zero is 0/0. If either needs more than 63 bits, the
// denominator is -1, and the numerator is the number's place in a store.
struct Fraction {
  i64 numerator, denominator;

  bool is_zero() const { return !denominator; }
  bool is_long() const { return denominator < 0; }
};

// Computes with fractions. It keeps every long one that it has made, so it suits short runs only.
class FractionStore {
 public:
  // It is told of each operation's work before that is done, and of the bytes kept. It may throw.
  using Spend = std::function<void(u64 work, size_t bytes)>;

  FractionStore(const Gmp& gmp, Spend spend);

  Fraction integer(const Mpz& value);
  // s + a b.
  Fraction multiply_add(Fraction s, Fraction a, Fraction b);
  // -1 / a.
  Fraction negated_inverse(Fraction a);

  // They borrow from `room`, or from the store until it makes another number.
  struct Parts {
    Mpz numerator, denominator;
  };
  Parts parts(Fraction a, u64 (&room)[2]) const;

 private:
  Fraction keep(const Mpz& numerator, const Mpz& denominator);
  Fraction long_multiply_add(Fraction s, Fraction a, Fraction b);

  const Gmp& gmp_;
  Spend spend_;
  IntegerList numerators_, denominators_;
  size_t bytes_ = 0;
  Integer top_, bottom_, common_;
};

}  // namespace ssg
