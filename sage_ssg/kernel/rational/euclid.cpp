// A small fraction shows in Euclid's algorithm as a large quotient. The ordinary quotients in
// between are found from the leading bits alone, by halves as in Schönhage's method. Every step is
// an integer matrix of determinant 1 or -1, so a slip in the leading bits costs time but never an
// invariant.
#include "rational/euclid.hpp"

#include <bit>
#include <span>

namespace ssg {
namespace {

constexpr size_t large_quotient_bits = 20;
// The leading 2k bits decide the quotients that take away k bits, less these.
constexpr size_t guard_bits = 32;
// Below this size, steps on single words are quicker than halving.
constexpr size_t halving_bits = 6000;

struct Pair {
  Integer first, second;
};

class Euclid {
 public:
  explicit Euclid(const Gmp& gmp) : gmp_(gmp), a_(gmp), b_(gmp) {}

  // The first pair holds the remainders, first >= second >= 0. The others undergo the same steps.
  using Pairs = std::span<Pair>;

  void divide(Pairs pairs) {
    gmp_.tdiv_qr(&a_, &pairs[0].first, &pairs[0].first, &pairs[0].second);
    a_.size = -a_.size;
    for (Pair& pair : pairs.subspan(1)) gmp_.addmul(&pair.first, &a_, &pair.second);
    for (Pair& pair : pairs) pair.first.swap(pair.second);
  }

  // Goes on until the second remainder has at most so many bits, or the next quotient is large.
  void reduce(Pairs pairs, size_t bits) {
    const Pair& r = pairs[0];
    while (r.second.bits() > bits && r.first.bits() - r.second.bits() < large_quotient_bits) {
      const size_t size = r.first.bits(), leading = std::min(size / 2, 2 * (size - bits));
      poller_.step(size);
      if (leading >= halving_bits / 2 ? !halve(pairs, leading) : !by_words(pairs, size - bits))
        divide(pairs);
    }
  }

 private:
  bool halve(Pairs pairs, size_t leading) {
    const Integer zero(gmp_), one(gmp_, 1);
    Pair top[] = {{zero, zero}, {one, zero}, {zero, one}};
    const size_t shift = pairs[0].first.bits() - leading;
    gmp_.tdiv_q_2exp(&top[0].first, &pairs[0].first, shift);
    gmp_.tdiv_q_2exp(&top[0].second, &pairs[0].second, shift);
    reduce(top, leading / 2 + guard_bits);
    return apply(pairs, {top[1].first, top[2].first, top[1].second, top[2].second});
  }

  // Lehmer's step. Each entry of its matrix is below 2^27.
  bool by_words(Pairs pairs, size_t wanted) {
    const size_t size = pairs[0].first.bits();
    if (size < 64) return false;
    const auto top = [&](const Mpz& x) {
      const size_t w = (size - 62) / 64;
      const auto limb = [&](size_t i) { return i < x.length() ? x.limbs[i] : 0; };
      return i64((u128{limb(w + 1)} << 64 | limb(w)) >> (size - 62) % 64);
    };
    i64 r0 = top(pairs[0].first), r1 = top(pairs[0].second), m[4] = {1, 0, 0, 1};
    while (r1 >> (62 - std::min<size_t>(wanted, 26)) && r0 >> (large_quotient_bits - 2) < r1) {
      const i64 quotient = r0 / r1;
      r0 = std::exchange(r1, r0 - quotient * r1);
      for (const int i : {0, 1}) m[i] = std::exchange(m[i + 2], m[i] - quotient * m[i + 2]);
    }
    u64 limbs[4];
    const auto entry = [&](int i) { return view(&(limbs[i] = u64(std::abs(m[i]))), 1, m[i] < 0); };
    return apply(pairs, {entry(0), entry(1), entry(2), entry(3)});
  }

  // The matrix goes by rows. False if it is the identity.
  bool apply(Pairs pairs, const std::array<Mpz, 4>& m) {
    if (!m[1].size) return false;
    for (Pair& pair : pairs) {
      gmp_.mul(&a_, &m[0], &pair.first);
      gmp_.addmul(&a_, &m[1], &pair.second);
      gmp_.mul(&b_, &m[2], &pair.first);
      gmp_.addmul(&b_, &m[3], &pair.second);
      pair.first.swap(a_);
      pair.second.swap(b_);
    }
    for (const auto member : {&Pair::first, &Pair::second})
      if ((pairs[0].*member).size < 0)
        for (Pair& pair : pairs) (pair.*member).size = -(pair.*member).size;
    if (gmp_.cmp(&pairs[0].first, &pairs[0].second) < 0)
      for (Pair& pair : pairs) pair.first.swap(pair.second);
    return true;
  }

  const Gmp& gmp_;
  Integer a_, b_;
  Poller poller_;
};

}  // namespace

std::optional<Integer> small_denominator(const Gmp& gmp, const Mpz& residue, const Mpz& modulus,
                                         size_t margin) {
  const size_t room = modulus.bits() - margin;
  if (residue.bits() < room) return Integer(gmp, 1);
  // Each remainder is its cofactor times the residue, modulo the modulus.
  Pair pairs[] = {{{gmp, modulus}, {gmp, residue}}, {Integer(gmp), Integer(gmp, 1)}};
  Integer &remainder = pairs[0].second, &cofactor = pairs[1].second;
  remainder.size = std::abs(remainder.size);
  Euclid euclid(gmp);
  while (remainder.size) {
    euclid.divide(pairs);
    euclid.reduce(pairs, 0);
    if (remainder.bits() + cofactor.bits() + std::bit_width(room) > room) continue;
    cofactor.size = std::abs(cofactor.size);
    return cofactor;
  }
  return std::nullopt;
}

}  // namespace ssg
