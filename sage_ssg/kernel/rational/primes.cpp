#include "rational/primes.hpp"

#include <stdexcept>

namespace ssg {
namespace {

// Miller and Rabin's test; the bases 2, 7 and 61 decide below 2^32 (Jaeschke).
bool is_odd_prime(u64 n) {
  for (const u64 small : {3, 5, 7, 11, 13, 17, 19, 23})
    if (n % small == 0) return false;
  const int twos = __builtin_ctzll(n - 1);
  for (u64 base : {2, 7, 61}) {
    u64 x = 1;
    for (u64 e = (n - 1) >> twos; e; e /= 2, base = base * base % n)
      if (e % 2) x = x * base % n;
    if (x == 1) continue;
    for (int i = 1; i < twos && x != n - 1; ++i) x = x * x % n;
    if (x != n - 1) return false;
  }
  return true;
}

}  // namespace

u64 previous_prime(u64 n) {
  for (n = (n - 2) | 1; n >> 24; n -= 2)
    if (is_odd_prime(n)) return n;
  throw std::overflow_error("the coefficients need more primes than there are below 2^31");
}

std::optional<Buffer> residues_of(const Gmp& gmp, const Fractions& fractions, const Field& field,
                                  const u64* primes) {
  const size_t count = field.limbs, n = fractions.numerators.size();
  const auto reduce = [&](u8* row, size_t j, const Mpz& value) {
    i32* const out = reinterpret_cast<i32*>(row) + j * count;
    for (size_t q = 0; q < count; q += 2) {
      const size_t other = std::min(q + 1, count - 1);
      const u64 both = gmp.residue(value, primes[q] * primes[other]);
      for (const size_t i : {q, other}) {
        const i64 p = i64(primes[i]), r = i64(both % primes[i]);
        out[i] = i32(r > p / 2 ? r - p : r);
      }
    }
  };
  Buffer row = field.row(n), factor = field.row(1);
  reduce(factor.data(), 0, fractions.denominator());
  const i32* const denominators = reinterpret_cast<const i32*>(factor.data());
  if (std::find(denominators, denominators + count, 0) != denominators + count) return std::nullopt;
  Poller poller;
  for (size_t j = 0; j < n; ++j) {
    const Mpz numerator = fractions.numerators[j];
    if (numerator.size) reduce(row.data(), j, numerator);
    poller.step(count * (5 + numerator.length()));
  }
  if (fractions.denominator().is_one()) return row;
  field.negated_inverse(factor.data(), factor.data());
  field.scale(factor.data(), field.minus_one(), 1);
  field.scale(row.data(), factor.data(), n);
  return row;
}

}  // namespace ssg
