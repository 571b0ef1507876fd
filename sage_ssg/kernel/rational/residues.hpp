// The finite rings in which work over an infinite field is done, and the images of numbers there.
#pragma once

#include <optional>
#include <random>

#include "fields/narrow.hpp"
#include "rational/integer.hpp"

namespace ssg {

// The field of the coefficients: the rationals, a number field, or rational functions in some
// parameters over the rationals or over a finite field.
struct Domain {
  const Field* finite = nullptr;  // the constants; null if those are the rationals
  size_t parameters = 0;          // the generator of a number field counts as one
  size_t degree = 0;              // of a number field, whose generator is an algebraic integer
  double root_bits = 0;           // its conjugates are at most two to this power

  bool has_free_parameters() const { return parameters && !degree; }
};

// Where an image is taken: one prime, a batch of `primes_per_element`, or none over a finite field.
// Primes lie between 2^30 and 2^31. For a number field each has `degree` different roots of the
// minimal polynomial: first comes one root for each prime, then the next for each, and so on.
struct Modulus {
  std::vector<u64> primes, roots;
};

// The greatest prime below n, for n up to 2^31.
u64 previous_prime(u64 n);

using Random = std::mt19937_64;

// The arithmetic at one modulus. A batch serves one thread at a time.
class Residues {
 public:
  Residues(const Gmp& gmp, const Loops& loops, const Domain& domain, Modulus modulus);

  const Field& field() const { return *field_; }
  const Modulus& modulus() const { return modulus_; }
  // There is no image if a prime divides the denominator. Over a finite field the numerators are
  // the words of elements, and the denominator is one.
  std::optional<Buffer> of(const Fractions& fractions) const;
  Buffer roots() const;
  // In a batch these are integers below all its primes, so different ones differ modulo each.
  Buffer random(size_t count, Random& source) const;
  // Each of so many elements is drawn with the same probability.
  double random_choices() const;

 private:
  void reduce(u8* row, size_t n, const std::function<Mpz(size_t)>& integer) const;

  const Gmp& gmp_;
  const Loops& loops_;
  Modulus modulus_;
  std::unique_ptr<Field> owned_;
  const Field* field_;
  mutable Vec<std::array<i32, primes_per_element>> powers_;  // of 2^24, as far as were needed
};

// The way back from Residues::of, over a finite field.
Fractions words_of(const Field& field, const u8* row, size_t n);

}  // namespace ssg
