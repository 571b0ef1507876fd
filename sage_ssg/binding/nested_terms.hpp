// Coefficients that are themselves polynomials: algebraic numbers, elements of GF(p^k), and
// fractions in parameters.
//
// Singular keeps them in a ring of its own with the order lex. Sage does not give that ring out, so
// a twin of it, the inner ring, is compared with samples, and then serves to read and make them.
// The twin's terms may end with a word for a module's component, which Singular's own lack. A term
// that is a word too long does no harm, since Singular frees a block by its address.
#pragma once

#include "singular_layout.hpp"

namespace ssg {

// A polynomial in the inner ring over another. A null denominator is 1.
struct Quotient {
  const Term *numerator = nullptr, *denominator = nullptr;
};

class NestedLayout {
 public:
  // `constant` is a term of the outer ring that Sage made, and `value` is its coefficient. That
  // has a denominator unless the numbers are algebraic. Throws std::runtime_error if they differ.
  // In GF(p^k), an element's code has a digit of so many bits for each power; elsewhere they are 0.
  NestedLayout(const RingLayout& outer, const RingLayout& inner, const Term* constant,
               Quotient value, unsigned digit_bits);

  const RingLayout& inner() const { return inner_; }
  unsigned digit_bits() const { return digit_bits_; }

  // The coefficient of a term of the outer ring. It is borrowed, and may not be in lowest terms.
  Quotient coefficient_of(const Term* term) const;
  std::vector<u64> exponents_of(const Term* term) const;
  Term* inner_copy(const Term* polynomial) const;

  // A new term of the outer ring, for a value that is not zero. An algebraic number must be reduced
  // and have no denominator. A denominator with residues must be monic.
  Term* term(const std::vector<u64>& exponents, Quotient value) const;
  Term* sorted(Term* terms) const { return outer_.singular_.sorted(terms, outer_.ring_); }

  // A coefficient on its way out of the kernel: terms whose monomials, which descend, may have the
  // inner variables after the outer ones.
  struct Pending {
    std::vector<Monomial> monomials;
    IntegerList numerators, denominators;
  };
  // Singular's number for it. In GF(p^k) it is one term, with a code for its numerator.
  void* number(const Monoid& monoid, const Pending& terms) const;

 private:
  bool is_copy(const Peek& peek, const void* address, const Term* model) const;
  Term* multiple(const Term* polynomial, const Mpz& factor) const;

  const RingLayout &outer_, &inner_;
  bool fractions_;
  unsigned digit_bits_;
  size_t words_ = 0;  // the exponent words that the twins have in common
};

}  // namespace ssg
