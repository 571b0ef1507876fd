#include "fields/long_words.hpp"

#include <algorithm>
#include <bit>

#include "fields/field.hpp"

namespace ssg {
namespace {

using Number = std::vector<u64>;

size_t bit_length(const Number& a) {
  size_t i = a.size() - 1;
  while (i && !a[i]) --i;
  return 64 * i + size_t(std::bit_width(a[i]));
}

// The 64 bits from the given one on, of a number of `size` words.
u64 bits_from(const u64* a, size_t size, size_t bit) {
  const auto word = [&](size_t i) { return i < size ? a[i] : 0; };
  return u64((u128{word(bit / 64 + 1)} << 64 | word(bit / 64)) >> bit % 64);
}

bool less(const u64* a, const u64* b, size_t n) {
  while (--n && a[n] == b[n]) continue;
  return a[n] < b[n];
}

// to += factor * from, on n words. Returns the carry.
u64 add_multiple(u64* to, const u64* from, size_t n, u64 factor) {
  u128 carry = 0;
  for (size_t i = 0; i < n; ++i, carry >>= 64) to[i] = u64(carry += u128{factor} * from[i] + to[i]);
  return u64(carry);
}

// to -= factor * from, on n words. Returns the borrow.
u64 subtract_multiple(u64* to, const u64* from, size_t n, u64 factor) {
  u64 borrow = 0;
  for (size_t i = 0; i < n; ++i) {
    const u128 product = u128{factor} * from[i] + borrow;
    borrow = u64(product >> 64) + __builtin_sub_overflow(to[i], u64(product), &to[i]);
  }
  return borrow;
}

}  // namespace

// Long division. The n + 1 words from `window` on are below 2^64 times the modulus. Each digit of
// the quotient is estimated from the leading bits, too low by at most three.
void take_remainder(u64* number, size_t size, const Number& n) {
  const size_t words = n.size(), dropped = bit_length(n) - 64;
  const u128 divisor = u128{bits_from(n.data(), words, dropped)} + 1;
  for (size_t i = size - words; i--;) {
    u64* const window = number + i;
    const u128 top = u128{bits_from(window, words + 1, dropped + 64)} << 64 |
                     bits_from(window, words + 1, dropped);
    window[words] -= subtract_multiple(window, n.data(), words, u64(top / divisor));
    while (window[words] || !less(window, n.data(), words))
      window[words] -= subtract_multiple(window, n.data(), words, 1);
  }
}

// Euclid's algorithm. Throughout, r0 * t1 + r1 * t0 = n, so nothing outgrows n. Modulo n,
// r0 = -t0 * a and r1 = t1 * a, with the signs exchanged after each swap. A step takes some 30 bits
// of the quotient, or all.
void invert_unit(u64* a, const Number& n) {
  const size_t words = n.size();
  Number r0 = n, r1(a, a + words), t0(words), t1(words);
  t1[0] = 1;
  bool swapped = false;
  Poller poller;
  for (size_t low; (low = bit_length(r1)); r0.swap(r1), t0.swap(t1), swapped = !swapped) {
    const size_t dropped = low > 32 ? low - 32 : 0;
    const u64 divisor = bits_from(r1.data(), words, dropped) + (dropped > 0);
    for (; !less(r0.data(), r1.data(), words); poller.step(4 * words)) {
      const size_t skipped = (std::max(bit_length(r0), dropped + 64) - dropped - 64);
      const size_t word = skipped / 64, bit = skipped % 64;
      const u64 estimate = bits_from(r0.data(), words, dropped + skipped) / divisor;
      // The quotient is at least estimate * 2^skipped, which spans two words.
      const u128 quotient = u128{std::max<u64>(estimate, 1)} << bit;
      for (size_t w = word; w < std::min(word + 2, words); ++w) {
        const u64 digit = u64(quotient >> 64 * (w - word));
        if (!digit) continue;
        subtract_multiple(&r0[w], r1.data(), words - w, digit);
        add_multiple(&t0[w], t1.data(), words - w, digit);
      }
    }
  }
  if (bit_length(r0) != 1) throw NotAUnit{r0};
  std::copy_n((swapped ? n : t0).data(), words, a);
  if (swapped) subtract_multiple(a, t0.data(), words, 1);
}

}  // namespace ssg
