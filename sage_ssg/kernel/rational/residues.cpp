#include "rational/residues.hpp"

#include <cmath>

#include "fields/fields.hpp"

namespace ssg {
namespace {

constexpr u64 below_every_prime = u64{1} << 30;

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
  for (n = (n - 2) | 1; n > below_every_prime; n -= 2)
    if (is_odd_prime(n)) return n;
  throw std::overflow_error("the coefficients need more primes than there are of 31 bits");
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

Residues::Residues(const Gmp& gmp, const Loops& loops, const Domain& domain, Site site)
    : gmp_(gmp), site_(std::move(site)), field_(domain.finite) {
  const std::vector<u64>& primes = site_.primes;
  if (field_) return;
  if ((primes.size() != 1 && primes.size() != primes_per_element) ||
      site_.roots.size() != primes.size() * domain.degree ||
      std::any_of(primes.begin(), primes.end(), [](u64 p) { return p / below_every_prime != 1; }))
    throw std::invalid_argument("these are not the primes and roots of a site");
  if (primes.size() == 1) {
    owned_ = make_field(primes, {}, loops);
  } else {
    auto ring = std::make_unique<ResidueRing>(primes.data(), loops);
    batch_ = ring.get();
    owned_ = std::move(ring);
  }
  field_ = owned_.get();
}

std::optional<Buffer> Residues::of(const Fractions& fractions) const {
  if (owned_) return residues_of(gmp_, fractions, *field_, site_.primes.data());
  const size_t n = fractions.numerators.size();
  Vec<u64> words(n * field_->limbs);
  for (size_t j = 0; j < n; ++j) {
    const Mpz value = fractions.numerators[j];
    std::copy_n(value.limbs, value.length(), &words[j * field_->limbs]);
  }
  Buffer row = field_->row(n);
  field_->read(row.data(), words.data(), n);
  return row;
}

Buffer Residues::roots() const {
  const size_t n = site_.roots.size() / field_->limbs;
  Buffer row = field_->row(n);
  field_->read(row.data(), site_.roots.data(), n);
  return row;
}

Buffer Residues::random(size_t count, Random& source) const {
  const size_t limbs = field_->limbs;
  Vec<u64> words(count * limbs);
  for (size_t j = 0; j < count; ++j) {
    if (owned_) std::fill_n(&words[j * limbs], limbs, source() % below_every_prime);
    for (size_t w = 0; !owned_ && w < field_->random_digits.count; ++w)
      words[j * limbs + w] = source() % field_->random_digits.bound;
  }
  Buffer row = field_->row(count);
  field_->read(row.data(), words.data(), count);
  return row;
}

double Residues::random_choices() const {
  if (owned_) return double(below_every_prime);
  return std::pow(double(field_->random_digits.bound), double(field_->random_digits.count));
}

Fractions words_of(const Field& field, const u8* row, size_t n) {
  Vec<u64> words(n * field.limbs);
  field.write(words.data(), row, n);
  Fractions fractions;
  for (size_t j = 0; j < n; ++j)
    fractions.numerators.push(view(&words[j * field.limbs], field.limbs));
  return fractions;
}

}  // namespace ssg
