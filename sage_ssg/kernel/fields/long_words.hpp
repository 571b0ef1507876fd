// Natural numbers of several words, lowest first: what the large moduli have in common.
#pragma once

#include <vector>

#include "base/types.hpp"

namespace ssg {

// sum += a[r] * b[r] for r below k, where factors have n words and the sum has 2n + 1. It goes word
// by word of the result, so that the carries of all k products are passed on once.
[[gnu::always_inline]] inline void add_products(u64* sum, const u64* const* a, const u64* const* b,
                                                unsigned k, size_t n) {
  u128 low = 0;
#pragma GCC unroll 16
  for (size_t d = 0; d < 2 * n - 1; ++d) {
    u64 high = 0;
    low += sum[d];
    for (unsigned r = 0; r < k; ++r)
      for (size_t i = d < n ? 0 : d - n + 1; i <= d && i < n; ++i)
        high += __builtin_add_overflow(low, u128{a[r][i]} * b[r][d - i], &low);
    sum[d] = u64(low);
    low = low >> 64 | u128{high} << 64;
  }
  low += sum[2 * n - 1];
  sum[2 * n - 1] = u64(low);
  sum[2 * n] += u64(low >> 64);
}

// Replaces a number of `size` words, whose highest is zero, by its remainder modulo n. The modulus
// has at least two words, and its highest is not zero.
void take_remainder(u64* number, size_t size, const std::vector<u64>& n);

// Replaces a by -1 / a modulo n, where 0 < a < n and both have equally many words. Throws NotAUnit.
void invert_unit(u64* a, const std::vector<u64>& n);

}  // namespace ssg
