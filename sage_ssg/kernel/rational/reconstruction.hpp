// From a row's residues modulo many primes to its rational numbers.
#pragma once

#include "rational/residues.hpp"

namespace ssg {

// A row in the residue ring of each batch.
using Images = Vec<Buffer>;

class Reconstructor {
 public:
  // It uses the first `count` batches.
  Reconstructor(const Gmp& gmp, const Vec<std::unique_ptr<Residues>>& batches, size_t count);

  // A number by which residues are multiplied while they are combined.
  struct Multiplier {
    Integer number;
    Vec<i32> factors;  // by prime: the number over the product of the other primes
  };
  Multiplier multiplier(const Mpz& number) const;

  // Makes `denominator` a common one of the row, if need be without the factors that it has now.
  // False if the primes seem too few. A lattice needs fewer of them, and more time.
  bool find_denominator(Multiplier& denominator, const Images& images, size_t n,
                        bool with_lattice = false) const;
  // The row over that denominator, or the position of an entry whose numerator is not small.
  std::pair<std::optional<Fractions>, size_t> numerators(const Images& images, size_t n,
                                                         const Multiplier& denominator) const;
  // Whether threads may call numerators(): GMP allocates memory for very long products.
  bool suits_threads() const { return nodes_[0].product.length() <= 512; }
  // Multiplies the denominator by what the j-th entry lacks. False if the primes seem too few.
  bool extend(Multiplier& denominator, const Images& images, size_t j) const;
  // The position of an entry whose numerator may exceed the modulus over 2^spare, or else n. It is
  // far quicker than to find the numerators.
  size_t first_large(const Images& images, size_t n, const Multiplier& denominator,
                     size_t spare) const;

 private:
  class Digits;
  class Combiner;
  // The product tree. The root comes first, and a node's children come after it.
  struct Node {
    size_t begin, end;  // its primes, an even number of them
    Integer product;
    size_t left = 0, right = 0;
    Vec<u64> cofactors = {};  // of a leaf: its product over each pair of primes
  };

  size_t add_node(size_t begin, size_t end);
  void find_inverses(const Node& node, const Mpz& others);
  void add_factors(Multiplier& to, const Node& node, const Mpz& number) const;
  bool multiply(Multiplier& denominator, std::optional<Integer> factor) const;
  Integer residue(const Multiplier& multiplier, const Images& images, size_t j) const;
  Images random_sum(const Images& images, size_t n, std::minstd_rand& random) const;
  bool by_lattice(Multiplier& denominator, const Images& images, size_t n) const;
  bool probe(Multiplier& denominator, const Images& images, size_t n) const;

  const Gmp& gmp_;
  const Vec<std::unique_ptr<Residues>>& batches_;
  Vec<u64> primes_;
  Vec<double> reciprocals_;  // of the products of two
  std::vector<Node> nodes_;
  Vec<u64> inverses_;  // of the modulus over each prime, modulo that prime
};

// Divides out what the denominator shares with all numerators.
void remove_content(const Gmp& gmp, Fractions& fractions);

}  // namespace ssg
