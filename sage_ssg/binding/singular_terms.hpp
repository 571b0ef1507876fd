// Reads and links the terms of Singular's polynomials, whose headers Sage's wheels do not ship.
//
// Everything that rests on the private layout of terms is in this pair of files. The layout of a
// ring is measured from polynomials that Sage made, and conversion.py tests it before it is used.
#pragma once

#include <map>

#include "bridge.hpp"
#include "singular_pages.hpp"

namespace ssg {

// spolyrec. As many exponent words follow as the ring needs; they are affine in the exponents.
struct Term {
  Term* next;
  void* coefficient;
  u64* words() { return reinterpret_cast<u64*>(this + 1); }
  const u64* words() const { return reinterpret_cast<const u64*>(this + 1); }
};

// Singular's functions, through a handle from dlopen.
struct Singular {
  explicit Singular(void* library);

  Term* (*term_with)(void* coefficient, void* ring);  // p_NSet
  Term* (*term_of)(long integer, void* ring);         // p_ISet
  void* (*long_rational)(long);                       // nlRInit
  void* (*allocate)(size_t);                          // omMallocFunc
  size_t (*size_of)(const void*);                     // omSizeOfAddr
  PageAllocator pages;
};

enum class Numbers {
  immediate,  // the coefficient is the residue: primes below 2^29
  modular,    // it points to an mpz: other primes, and every Zmod(p)
  rational,   // a tagged small integer, or it points to two mpz and a state
  opaque,     // Sage must make it
};

class RingLayout {
 public:
  // `probe` is a monomial with these exponents, which differ and are not small. `limit` is the
  // greatest exponent that the ring holds. Throws std::runtime_error if the terms make no sense.
  RingLayout(const Singular& singular, const Gmp& gmp, void* ring, Numbers numbers, const Term* one,
             const std::vector<const Term*>& variables, const Term* probe,
             const std::vector<u64>& exponents, u64 limit);

  // Appends a nonzero polynomial over a prime field whose elements have so many words, or a
  // multiple with integer coefficients of one over the rationals.
  void read(const Term* polynomial, size_t limbs, Input& input) const;

 private:
  friend class TermWriter;
  struct Variable {
    std::vector<std::pair<u32, u64>> steps;  // what it adds to which word
    u32 word, shift;                         // where its exponent is
  };

  void read_without_denominators(const Term* polynomial, IntegerList& integers) const;

  const Singular& singular_;
  const Gmp& gmp_;
  void* ring_;
  Numbers numbers_;
  u64 limit_;
  std::vector<u64> one_;
  std::vector<Variable> variables_;
};

class TermWriter {
 public:
  // For opaque numbers: a new constant term with this value, or null after an error.
  using MakeConstant = Term* (*)(void* owner, const Mpz& value);

  TermWriter(const RingLayout& layout, Output& output, size_t parts, MakeConstant make,
             void* owner);

  // Appends some more polynomials to `heads`, each as one list for each part. The caller takes them
  // over, also after an exception.
  void write_some();
  bool done() const { return next_ == output_.size(); }
  std::vector<Term*> heads;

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
  Term* term_for(const Mpz& numerator, const Mpz& denominator) const;

  const RingLayout& layout_;
  Output& output_;
  MakeConstant make_;
  void* owner_;
  std::map<const Support*, Monomials> supports_;
  std::vector<Transfer> transfers_;
  size_t parts_, next_ = 0;
  PageStock stock_;
  size_t terms_left_ = 0;  // at most, since zeros count
  size_t terms_in_stock_ = 0;
  size_t assured_ = 0;  // bytes that the system is known to have left
};

}  // namespace ssg
