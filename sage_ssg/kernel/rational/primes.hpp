// The primes of multi-modular work, and rational numbers modulo them.
#pragma once

#include <array>
#include <optional>

#include "fields/narrow.hpp"
#include "rational/integer.hpp"

namespace ssg {

// The primes of one ResidueRing.
using Batch = std::array<u64, primes_per_element>;

// The greatest prime below n, for n up to 2^31.
u64 previous_prime(u64 n);

// The primes below a bound, from the top.
class PrimeSource {
 public:
  explicit PrimeSource(u64 below = u64{1} << 31) : last_(below) {}

  u64 next() { return last_ = previous_prime(last_); }
  Batch next_batch() {
    Batch batch;
    for (u64& p : batch) p = next();
    return batch;
  }

 private:
  u64 last_;
};

// The fractions as a row of a field with 32-bit residues for these primes, one or a batch. There is
// none if one of the primes divides the denominator.
std::optional<Buffer> residues_of(const Gmp& gmp, const Fractions& fractions, const Field& field,
                                  const u64* primes);

}  // namespace ssg
