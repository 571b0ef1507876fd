#include "rational/reconstruction.hpp"

#include <bit>
#include <random>

namespace ssg {
namespace {

// A number counts as found if it leaves so many bits of the modulus unused. A wrong one that does
// so by chance or by design is caught by the check at a fresh prime, or by the proof.
constexpr size_t margin = 24;

constexpr size_t width = primes_per_element;

const i32* entry(const Buffer& row, size_t j) {
  return reinterpret_cast<const i32*>(row.data()) + j * width;
}

}  // namespace

class Reconstructor::Combiner {
 public:
  Combiner(const Reconstructor& owner, const Mpz& constant)
      : owner_(owner), sum_(owner.limbs_ + 2) {
    for (size_t i = 0; i < owner.primes_.size(); ++i) {
      const u64 p = owner.primes_[i],
                factor = owner.gmp_.residue(constant, p) * owner.inverses_[i] % p;
      factors_.push_back({i64(p), i64(factor), double(factor) / double(p), 1 / double(p)});
    }
  }

  // The product nearest to zero, valid until the next call. residues(b) points to batch b's.
  template <class Residues>
  Mpz combine(Residues&& residues) {
    const Gmp& gmp = owner_.gmp_;
    const size_t limbs = owner_.limbs_;
    std::fill(sum_.begin(), sum_.end(), 0);
    u128 top = 0;
    double turns = 0;
    for (size_t i = 0; i < factors_.size(); i += 2) {
      const i32* const r = residues(i / width) + i % width;
      const Factor &a = factors_[i], &b = factors_[i + 1];
      const i64 x = a.times(r[0]), y = b.times(r[1]);
      turns += double(x) * a.inverse + double(y) * b.inverse;
      top += gmp.mpn_addmul_1(sum_.data(), &owner_.cofactors_[i / 2 * limbs], long(limbs),
                              u64(x * b.p + y * a.p));
    }
    top -= gmp.mpn_submul_1(sum_.data(), owner_.modulus_.limbs, long(limbs), u64(turns + 0.5));
    sum_[limbs] = u64(top);
    const bool negative = top >> 127;
    bool carry = true;
    for (size_t w = 0; negative && w <= limbs; ++w) carry &= !(sum_[w] = ~sum_[w] + carry);
    return view(sum_.data(), limbs + 1, negative);
  }

 private:
  struct Factor {
    i64 p, value;
    double ratio, inverse;

    // In [0, p).
    i64 times(i64 r) const {
      i64 product = r * value - i64(double(r) * ratio) * p;
      product += product < 0 ? p : 0;
      product += product < 0 ? p : 0;
      return product >= p ? product - p : product;
    }
  };

  const Reconstructor& owner_;
  Vec<Factor> factors_;
  Vec<u64> sum_;
};

Reconstructor::Reconstructor(const Gmp& gmp, const Vec<Batch>& batches,
                             const Vec<std::unique_ptr<ResidueRing>>& rings)
    : gmp_(gmp), rings_(rings), modulus_(gmp, 1) {
  for (const Batch& batch : batches) primes_.insert(primes_.end(), batch.begin(), batch.end());
  require_memory(64 * primes_.size());
  Poller poller;
  for (size_t i = 0; i < primes_.size(); i += 2, poller.step(i)) {
    const u64 pair = primes_[i] * primes_[i + 1];
    const Mpz factor = view(&pair, 1);
    gmp.mul(&modulus_, &modulus_, &factor);
  }
  limbs_ = modulus_.length();
  cofactors_.resize(primes_.size() / 2 * limbs_);
  inverses_.resize(primes_.size());
  parallel_each(primes_.size() / 2, 8 * limbs_, [&](size_t half) {
    const u64 a = primes_[2 * half], b = primes_[2 * half + 1];
    u64* const cofactor = &cofactors_[half * limbs_];
    gmp.mpn_divrem_1(cofactor, 0, modulus_.limbs, long(limbs_), a * b);
    const u64 both = gmp.mpn_mod_1(cofactor, long(limbs_), a * b);
    inverses_[2 * half] = u64(inverse_modulo(i64(both % a * b % a), i64(a)));
    inverses_[2 * half + 1] = u64(inverse_modulo(i64(both % b * a % b), i64(b)));
  });
}

// Euclid's algorithm up to the first quotient too large for chance (Monagan's rule), which also
// finds fractions whose two parts differ in size.
bool Reconstructor::extend(Integer& denominator, const Vec<const i32*>& residues) const {
  Combiner combiner(*this, denominator);
  Integer r0(gmp_, modulus_), r1(gmp_, combiner.combine([&](size_t b) { return residues[b]; }));
  Integer t0(gmp_, 0), t1(gmp_, 1), quotient(gmp_);
  r1.size = std::abs(r1.size);
  const size_t room = modulus_.bits() - margin;
  Poller poller;
  while (r1.bits() + t1.bits() + (t1.is_one() ? 0 : std::bit_width(room)) > room) {
    if (!r1.size) return false;
    gmp_.tdiv_qr(&quotient, &r0, &r0, &r1);
    gmp_.addmul(&t0, &quotient, &t1);
    r0.swap(r1);
    t0.swap(t1);
    poller.step(50 + 2 * limbs_);
  }
  gmp_.mul(&denominator, &denominator, &t1);
  // A fraction whose denominator one of the primes divides has no such residues.
  gmp_.gcd(&t0, &t1, &modulus_);
  return t0.is_one();
}

bool Reconstructor::extend(Integer& denominator, const Images& images, size_t j) const {
  Vec<const i32*> residues;
  for (const Buffer& row : images) residues.push_back(entry(row, j));
  return extend(denominator, residues);
}

// Random sums of ever more entries: the first entries have the smaller denominators, and each step
// needs room only for the factor that is new.
bool Reconstructor::probe(Integer& denominator, const Images& images, size_t n) const {
  if (n <= 4) {
    for (size_t j = 0; j < n; ++j)
      if (!extend(denominator, images, j)) return false;
    return true;
  }
  std::minstd_rand random;
  Vec<i32> weights(n * width), sums(images.size() * width);
  Vec<const i32*> residues;
  for (size_t b = 0; b < images.size(); ++b) residues.push_back(&sums[b * width]);
  for (size_t count = 1, whole = 0; whole < 3;
       whole += count == n, count = std::min(n, 8 * count)) {
    for (size_t j = 0; j < count; ++j)
      std::fill_n(&weights[j * width], width, count == 1 ? 1 : i32(random() % 255) - 127);
    for (size_t b = 0; b < images.size(); ++b)
      rings_[b]->dot(reinterpret_cast<u8*>(&sums[b * width]), images[b].data(),
                     reinterpret_cast<const u8*>(weights.data()), count);
    if (!extend(denominator, residues)) return false;
  }
  return true;
}

std::optional<Integer> Reconstructor::denominator(const Images& images, size_t n,
                                                  const Mpz& hint) const {
  Integer found(gmp_, hint);
  if (hint.length() > 1 && probe(found, images, n)) return found;
  found = Integer(gmp_, 1);
  if (probe(found, images, n)) return found;
  return std::nullopt;
}

std::pair<std::optional<Fractions>, size_t> Reconstructor::numerators(
    const Images& images, size_t n, const Mpz& denominator) const {
  Fractions fractions;
  fractions.set_denominator(denominator);
  fractions.numerators.reserve(n, n * std::min(limbs_, denominator.length() + 1));
  Combiner combiner(*this, denominator);
  Poller poller;
  for (size_t j = 0; j < n; ++j, poller.step(limbs_ * (limbs_ + 8))) {
    const Mpz numerator = combiner.combine([&](size_t b) { return entry(images[b], j); });
    if (numerator.bits() + margin > modulus_.bits()) return {std::nullopt, j};
    fractions.numerators.push(numerator);
  }
  return {std::move(fractions), n};
}

void remove_content(const Gmp& gmp, Fractions& fractions) {
  Integer content(gmp, fractions.denominator()), quotient(gmp);
  const size_t n = fractions.numerators.size();
  Poller poller;
  for (size_t j = n; j-- && !content.is_one();
       poller.step(100 + content.length() * content.length())) {
    const Mpz numerator = fractions.numerators[j];
    gmp.gcd(&content, &content, &numerator);
  }
  if (content.is_one()) return;
  Fractions reduced;
  for (size_t j = 0; j <= n; ++j, poller.step(100 + content.length() * content.length())) {
    const Mpz value = j < n ? fractions.numerators[j] : fractions.denominator();
    gmp.divexact(&quotient, &value, &content);
    j < n ? reduced.numerators.push(quotient) : reduced.set_denominator(quotient);
  }
  fractions = std::move(reduced);
}

}  // namespace ssg
