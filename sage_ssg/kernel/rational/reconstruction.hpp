// From a row's residues modulo many primes to its rational numbers.
#pragma once

#include "rational/primes.hpp"

namespace ssg {

// A row in the residue ring of each batch.
using Images = Vec<Buffer>;

class Reconstructor {
 public:
  // The rings are those of the batches.
  Reconstructor(const Gmp& gmp, const Vec<Batch>& batches,
                const Vec<std::unique_ptr<ResidueRing>>& rings);

  // A common denominator of the row, or nothing if the primes seem too few. `hint` is tried first
  // as a factor of it.
  std::optional<Integer> denominator(const Images& images, size_t n, const Mpz& hint) const;

  // The row over that denominator, or the position of an entry whose numerator is not small.
  // Threads may call it together.
  std::pair<std::optional<Fractions>, size_t> numerators(const Images& images, size_t n,
                                                         const Mpz& denominator) const;

  // Multiplies the denominator by what the j-th entry lacks. False if the primes seem too few.
  bool extend(Integer& denominator, const Images& images, size_t j) const;

 private:
  // Chinese remaindering of a value times a constant.
  class Combiner;

  bool extend(Integer& denominator, const Vec<const i32*>& residues) const;
  bool probe(Integer& denominator, const Images& images, size_t n) const;

  const Gmp& gmp_;
  const Vec<std::unique_ptr<ResidueRing>>& rings_;
  Vec<u64> primes_;
  Integer modulus_;
  size_t limbs_;
  Vec<u64> cofactors_;  // the modulus over each pair of primes
  Vec<u64> inverses_;   // of the modulus over each prime, modulo that prime
};

// Divides out what the denominator shares with all numerators.
void remove_content(const Gmp& gmp, Fractions& fractions);

}  // namespace ssg
