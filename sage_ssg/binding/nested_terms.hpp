// Coefficients that are themselves polynomials: algebraic numbers, and fractions in parameters.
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
  NestedLayout(const RingLayout& outer, const RingLayout& inner, const Term* constant,
               Quotient value);

  // The coefficient of a term of the outer ring. It is borrowed, and may not be in lowest terms.
  Quotient coefficient_of(const Term* term) const;
  std::vector<u64> exponents_of(const Term* term) const;
  Term* inner_copy(const Term* polynomial) const;

  // A new term of the outer ring, for a value that is not zero. An algebraic number must be reduced
  // and have no denominator. A denominator with residues must be monic.
  Term* term(const std::vector<u64>& exponents, Quotient value) const;
  Term* sorted(Term* terms) const { return outer_.singular_.sorted(terms, outer_.ring_); }

  // A result's i-th polynomial has the outer ring's variables first, and may have the inner ring's
  // after them. This appends its coefficients as inner polynomials, and their outer exponents. The
  // caller takes the polynomials over, also after an exception.
  void split(Output& output, size_t i, std::vector<Term*>& coefficients,
             std::vector<std::vector<u64>>& exponents) const;

 private:
  bool is_copy(const Peek& peek, const void* address, const Term* model) const;
  Term* multiple(const Term* polynomial, const Mpz& factor) const;

  const RingLayout &outer_, &inner_;
  bool fractions_;
  size_t words_ = 0;  // the exponent words that the twins have in common
};

inline size_t variables_of(const Output& output) { return output.monoid().variables(); }

}  // namespace ssg
