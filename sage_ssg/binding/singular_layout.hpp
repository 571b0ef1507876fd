// How a ring of Singular's stores its terms. Sage's wheels ship no headers that would say so.
//
// Builds of Sage differ, so nothing here is assumed: each fact is learnt from values that Sage
// made, and no word is followed before it is known to be a pointer.
#pragma once

#include "output.hpp"
#include "peek.hpp"
#include "singular_pages.hpp"

namespace ssg {

// spolyrec. As many exponent words follow as the ring needs; they are affine in the exponents.
struct Term {
  Term* next;
  void* coefficient;
  u64* words() { return reinterpret_cast<u64*>(this + 1); }
  const u64* words() const { return reinterpret_cast<const u64*>(this + 1); }
};

// snumber.
struct LongRational {
  Mpz numerator, denominator;
  // 0: a fraction; 1: one in lowest terms; 3: an integer, whose denominator is not initialised.
  int state;
};

// Singular's functions, through a handle from dlopen.
struct Singular {
  explicit Singular(void* library);

  Term* (*term_with)(void* coefficient, void* ring);  // p_NSet
  Term* (*term_of)(long integer, void* ring);         // p_ISet
  Term* (*copy_of)(const Term* term, void* ring);     // p_Head0
  Term* (*sorted)(Term* terms, void* ring);           // sBucketSortAdd
  void* (*allocate)(size_t);                          // omMallocFunc
  size_t (*size_of)(const void*);                     // omSizeOfAddr
  PageAllocator pages;
};

// What a term's coefficient is. For one and the same prime it depends on the build.
enum class Numbers {
  immediate,  // the residue itself
  modular,    // it points to an mpz
  rational,   // a tagged small integer, or it points to a LongRational
  opaque,     // none of these: only Sage can read and make it
};

// Polynomials that Sage made, and what they are known to be.
struct Samples {
  const Term* one;
  std::vector<const Term*> variables;
  const Term* binomial;  // the first variable plus one
  const Term* probe;     // the monomial with these exponents, which differ and are not small
  std::vector<u64> exponents;
  std::vector<const Term*> constants;  // none if the coefficients are no residues or rationals
  IntegerList numerators, denominators;
};

class RingLayout {
 public:
  // `limit` is the greatest exponent that the ring holds, a power of two less one. Throws
  // std::runtime_error if the samples make no sense.
  RingLayout(const Singular& singular, const Gmp& gmp, void* ring, const Samples& samples,
             u64 limit);

  bool knows_numbers() const { return numbers_ != Numbers::opaque; }
  bool has_long_numbers() const { return number_bytes(); }

  // Calls visit(variable, exponent) for the nonzero exponents, by ascending variable.
  template <class Visit>
  void for_each_power(const Term* term, Visit&& visit) const {
    for (const auto [word, first, end, mask] : neighbours_)
      if (const u64 bits = term->words()[word] & mask)
        for (u32 v = first; v < end; ++v)
          if (const u64 e = bits >> variables_[v].shift & limit_) visit(v, e);
  }
  std::vector<u32> variables_in(const Term* term) const;

  size_t variables() const { return variables_.size(); }
  size_t term_bytes() const { return sizeof(Term) + 8 * one_.size(); }
  const Gmp& gmp() const { return gmp_; }

  // The term's residue, or the parts of its fraction. The numbers must be known. The numerator may
  // borrow `limb`, and the denominator of an integer is null.
  Mpz numerator_of(const Term* term, u64& limb) const;
  const Mpz* denominator_of(const Term* term) const;

  // A copy in which each number and each exponent is read and made anew, to test the layout.
  Term* rebuilt(const Term* polynomial) const;

  // A copy in this ring of a polynomial from another with the same coefficients. Variable v
  // becomes variable positions[v], or 1 if that is `none`. If there are `weights`, one for each
  // variable of the source, then the last variable of this ring makes the copy homogeneous.
  // If there are `scales`, each exponent is multiplied by its variable's fraction.
  using Scales = std::vector<std::pair<u64, u64>>;
  Term* moved(const Term* polynomial, const RingLayout& source, const std::vector<u32>& positions,
              const std::vector<u64>& weights, const Scales& scales) const;

 private:
  friend class TermWriter;
  friend class Diagrams;
  friend class NestedLayout;
  struct Variable {
    std::vector<std::pair<u32, u64>> steps;  // what it adds to which word
    u32 word, shift;                         // where its exponent is
  };
  // Consecutive variables whose exponents are in one word.
  struct Neighbours {
    u32 word, first, end;
    u64 mask;
  };

  void measure_exponents(const Samples& samples);
  // Makes `factor` a multiple of the denominators of the polynomial, which may be null.
  void include_denominators(Integer& factor, const Term* polynomial) const;
  // The rational coefficient of the term, times a multiple of its denominator.
  void multiply_number(Integer& product, const Term* term, const Mpz& factor) const;
  // Whether `term`, whose coefficient may point nowhere, has the same number as `model`.
  bool has_number_of(const Peek& peek, const Term* term, const Term* model) const;
  void check_exponent(u128 exponent) const;
  void require_terms(size_t count) const { require_memory_in_steps(count * term_bytes()); }

  void multiply(u64* words, u32 variable, u64 exponent) const {
    for (const auto& [word, step] : variables_[variable].steps) words[word] += exponent * step;
  }

  // Some numbers live in a block of Singular's, of so many bytes. It decides itself which integers
  // are tagged, but those of 63 bits and more never are.
  size_t number_bytes() const {
    if (numbers_ == Numbers::modular) return sizeof(Mpz);
    return numbers_ == Numbers::rational ? sizeof(LongRational) : 0;
  }
  bool needs_block(const Mpz& numerator, const Mpz& denominator) const {
    if (numbers_ != Numbers::rational) return numbers_ == Numbers::modular;
    return !denominator.is_one() || numerator.bits() >= 63;
  }
  void* filled(void* block, const Mpz& numerator, const Mpz& denominator) const {
    gmp_.init_copy(static_cast<Mpz*>(block), numerator);
    if (numbers_ == Numbers::modular) return block;
    auto* const number = static_cast<LongRational*>(block);
    number->state = denominator.is_one() ? 3 : 1;
    if (number->state == 1) gmp_.init_copy(&number->denominator, denominator);
    return block;
  }

  // A new constant term. The numbers must be known, and the value nonzero and in lowest terms.
  Term* term_for(const Mpz& numerator, const Mpz& denominator) const {
    if (numbers_ == Numbers::immediate)
      return singular_.term_with(reinterpret_cast<void*>(numerator.limbs[0]), ring_);
    if (!needs_block(numerator, denominator))
      return singular_.term_of(numerator.size * long(numerator.limbs[0]), ring_);
    void* const block = singular_.allocate(number_bytes());
    return singular_.term_with(filled(block, numerator, denominator), ring_);
  }

  const Singular& singular_;
  const Gmp& gmp_;
  void* ring_;
  Numbers numbers_ = Numbers::opaque;
  u64 limit_;
  std::vector<u64> one_;  // the exponent words of the monomial 1
  std::vector<Variable> variables_;
  std::vector<Neighbours> neighbours_;
};

}  // namespace ssg
