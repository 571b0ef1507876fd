// Polynomials over the integers, and their critical pairs.
#pragma once

#include <map>

#include "monomials/divisors.hpp"
#include "rational/integer.hpp"

namespace ssg {

// Unlike a field's, it keeps its leading coefficient, which is positive. Its terms descend.
struct IntegerPolynomial {
  explicit IntegerPolynomial(size_t words) : monomials(words) {}

  size_t size() const { return monomials.size(); }
  Monomial lead() const { return monomials[0]; }
  Mpz leading() const { return coefficients[0]; }
  void push(Monomial m, const Mpz& c) {
    monomials.push(m), coefficients.push(c);
    if (c.bits() < 63 && words.size() + 1 == size()) words.push_back(c.size * i64(c.limbs[0]));
  }

  WordList monomials;
  IntegerList coefficients;
  Vec<i64> words;  // the same, for as long as they are short
  u64 sugar = 0;
};

using IntegerPolynomials = Vec<IntegerPolynomial>;

// Gebauer and Möller's criteria, for leading terms in place of leading monomials.
class TermPairs {
 public:
  struct Pair {
    u32 older, newer;
    bool for_gcd;  // it is to give the gcd of the leading coefficients, and not to cancel them
    Vec<Word> lcm;
    Integer coefficient;  // their gcd or their lcm
  };

  TermPairs(const Gmp& gmp, const Monoid& monoid, const IntegerPolynomials& elements)
      : gmp_(gmp), monoid_(monoid), elements_(elements) {}

  // Takes note of the last element. No other's leading term divides its own.
  void add_last();
  bool empty() const { return waiting_.empty(); }
  u64 next_degree() const { return waiting_.begin()->first; }
  // The pairs of the least degree, by ascending multiple.
  std::vector<Pair> take_least_degree();
  // Whether the elements that have come since make it needless.
  bool is_needless(const Pair& pair) const;
  // The elements whose leading terms are minimal.
  const Vec<u32>& minimal() const { return minimal_; }

 private:
  Pair pair_of(u32 older, u32 newer, bool for_gcd) const;
  bool divides(Monomial m, const Mpz& c, const Pair& pair) const {
    return monoid_.divides(m, pair.lcm.data()) && gmp_.divisible_p(&pair.coefficient, &c);
  }
  void queue(Pair pair);

  const Gmp& gmp_;
  const Monoid& monoid_;
  const IntegerPolynomials& elements_;
  Vec<u32> minimal_;
  std::map<u64, std::vector<Pair>> waiting_;
};

}  // namespace ssg
