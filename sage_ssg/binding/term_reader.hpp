// Turns the linked terms of Singular's polynomials into the kernel's input.
#pragma once

#include "nested_terms.hpp"

namespace ssg {

// Reads one element of a free module after another. Its parts may have the generators of a nested
// field, which become the variables after the ring's. Over the rationals it reads a multiple with
// integer coefficients.
class TermReader {
 public:
  // `nested` is null if the layout knows its numbers. `limbs` is zero over the rationals.
  TermReader(const RingLayout& layout, const NestedLayout* nested, size_t limbs, Input& input)
      : layout_(layout), nested_(nested), limbs_(limbs), input_(input) {}

  // False if a coefficient has parameters in its denominator. Such a polynomial cannot be read.
  bool can_read(const Term* polynomial) const;
  void read_part(const Term* polynomial, u32 position);
  // The element must have a term.
  void end_element();

 private:
  void read_monomial(const Term* term, u32 position);
  void read_number(const RingLayout& layout, const Term* term, const Term* denominator);
  void read_digits(const Term* polynomial);

  const RingLayout& layout_;
  const NestedLayout* const nested_;
  const size_t limbs_;
  Input& input_;
  IntegerList numerators_, denominators_;  // of the present element
  bool has_fractions_ = false;
};

}  // namespace ssg
