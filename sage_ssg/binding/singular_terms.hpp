// Turns the kernel's results into the linked terms of Singular's polynomials.
#pragma once

#include <map>

#include "nested_terms.hpp"

namespace ssg {

class TermWriter {
 public:
  // For opaque numbers: a new constant term with this value.
  using MakeConstant = std::function<Term*(const Mpz& value)>;

  // Opaque numbers come from `nested` or, if that is null, from `make`. Unless `is_sorted`, the
  // output's order is not the ring's.
  TermWriter(const RingLayout& layout, const NestedLayout* nested, const Output& output,
             bool is_sorted, bool primitive, MakeConstant make);

  // Hands over one polynomial after another, each as a list for each position.
  using Take = std::function<void(u32 position, Term* terms)>;
  void write_all(const Take& take);

 private:
  // The exponent words and parts of a support, kept while polynomials need them.
  struct Monomials {
    size_t users = 0;
    Vec<u64> words;
    Vec<u32> parts;
  };

  // What the exponents in one word of a monomial add to one word of a term.
  struct Step {
    size_t offset;  // of the exponent, in bytes
    u64 size;
  };
  struct Transfer {
    u32 from, to;
    std::vector<Step> steps;
  };

  void check_exponents(Monomial first, size_t count) const;
  template <class Width>
  void carry_out(const Transfer& transfer, Width width, u64* words, Monomial first,
                 size_t count) const;
  void translate(u64* words, Monomial first, size_t count) const;
  void write(size_t i);
  // The commonest case of write, in a loop of its own. Returns the number of terms.
  template <class Size>
  size_t link_residues(size_t i, const u64* monomials, Size size, Term** end);
  // The same for nested numbers. It calls append(place, term) for each term of the ring.
  template <class Append>
  void link_nested(size_t i, Append&& append);
  Term* term_for(const Mpz& numerator, const Mpz& denominator);
  void* number_for(const Mpz& numerator, const Mpz& denominator);  // one that needs a block
  // A term with this coefficient and no successor. Its exponent words are not set.
  Term* term_with(void* coefficient);

  const RingLayout& layout_;
  const NestedLayout* const nested_;
  const bool is_sorted_, primitive_;
  const Output& output_;
  MakeConstant make_;
  std::vector<Term*> heads_;  // of the present polynomial
  std::map<const Support*, Monomials> supports_;
  std::vector<Transfer> transfers_;
  size_t parts_;
  PageStock stock_;
  HeapStock digits_;
  size_t terms_left_ = 0;  // at most, since zeros count
  size_t terms_in_stock_ = 0;
  Bin terms_{0}, numbers_{0};
};

}  // namespace ssg
