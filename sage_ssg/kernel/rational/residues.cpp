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

Residues::Residues(const Gmp& gmp, const Loops& loops, const Domain& domain, Modulus modulus)
    : gmp_(gmp), loops_(loops), modulus_(std::move(modulus)), field_(domain.finite) {
  const std::vector<u64>& primes = modulus_.primes;
  if (field_) return;
  if ((primes.size() != 1 && primes.size() != primes_per_element) ||
      modulus_.roots.size() != primes.size() * domain.degree ||
      std::any_of(primes.begin(), primes.end(), [](u64 p) { return p / below_every_prime != 1; }))
    throw std::invalid_argument("these are not the primes and roots of a modulus");
  owned_ = primes.size() == 1 ? make_field(primes, {}, loops)
                              : std::make_unique<ResidueRing>(primes.data(), loops);
  field_ = owned_.get();
}

// The row starts as zeros. In a batch, an integer is a sum of digits of 24 bits times powers of
// 2^24. Each product is below 2^55, and a folded sum is below 2^62 + 2^32. So 127 more products
// leave it below 2^63.
void Residues::reduce(u8* row, size_t n, const std::function<Mpz(size_t)>& integer) const {
  constexpr size_t width = primes_per_element, period = 127;
  const std::vector<u64>& primes = modulus_.primes;
  Poller poller;
  if (!owned_ || primes.size() == 1) {
    Vec<u64> words(n * field_->limbs);
    for (size_t j = 0; j < n; ++j) {
      const Mpz value = integer(j);
      if (owned_) words[j] = gmp_.residue(value, primes[0]);
      if (!owned_) std::copy_n(value.limbs, value.length(), &words[j * field_->limbs]);
      poller.step(10 + value.length());
    }
    return field_->read(row, words.data(), n);
  }
  u32 fold[width];
  for (size_t q = 0; q < width; ++q) fold[q] = u32((u64{1} << 32) % primes[q]);
  if (powers_.empty()) powers_.emplace_back().fill(1);
  for (size_t j = 0; j < n; ++j) {
    const Mpz value = integer(j);
    if (!value.size) continue;
    const size_t digits = (value.bits() + 23) / 24, readable = (8 * value.length() - 1) / 3;
    while (powers_.size() < digits) {
      auto next = powers_.back();
      for (size_t q = 0; q < width; ++q) next[q] = i32((u64(next[q]) << 24) % primes[q]);
      powers_.push_back(next);
    }
    alignas(64) u64 sums[width] = {};
    for (size_t first = 0; first < digits; first += period) {
      for (size_t q = 0; first && q < width; ++q)
        sums[q] = u64{u32(sums[q] >> 32)} * fold[q] + u32(sums[q]);
      const size_t end = std::min(digits, first + period), last = std::min(end, readable);
      loops_.weigh_digits(sums, reinterpret_cast<const u8*>(value.limbs) + 3 * first,
                          powers_[first].data(), last - first);
      if (last == end) continue;
      const u64 top = value.limbs[value.length() - 1] >> 8 * (3 * last % 8);
      for (size_t q = 0; q < width; ++q) sums[q] += top * u64(powers_[last][q]);
    }
    for (size_t q = 0; value.size < 0 && q < width; ++q) sums[q] = -sums[q];
    field_->drain(reinterpret_cast<u8*>(sums), 1, 0, row + field_->bytes(j));
    poller.step(20 + digits);
  }
}

std::optional<Buffer> Residues::of(const Fractions& fractions) const {
  const size_t n = fractions.numerators.size();
  Buffer row = field_->row(n), factor = field_->row(1);
  reduce(row.data(), n, [&](size_t j) { return fractions.numerators[j]; });
  if (fractions.denominator().is_one()) return row;
  reduce(factor.data(), 1, [&](size_t) { return fractions.denominator(); });
  std::vector<u64> words(field_->limbs);
  field_->write(words.data(), factor.data(), 1);
  if (std::find(words.begin(), words.end(), 0) != words.end()) return std::nullopt;
  field_->negated_inverse(factor.data(), factor.data());
  field_->scale(factor.data(), field_->minus_one(), 1);
  field_->scale(row.data(), factor.data(), n);
  return row;
}

Buffer Residues::roots() const {
  const size_t n = modulus_.roots.size() / field_->limbs;
  Buffer row = field_->row(n);
  field_->read(row.data(), modulus_.roots.data(), n);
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
