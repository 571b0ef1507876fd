// The loops of word-sized primes and of characteristic two, and the table of one instruction set.
// See vectors.hpp for how it is included.
#pragma once

#include "fields/simd/rows.hpp"
#include "fields/simd/tiles.hpp"

namespace ssg {
namespace {

// A row adds less than 2^55 to a digit, so a batch cannot overflow it. The carries then move up,
// and less than 2^37 reaches the last digit.
template <size_t C>
inline void add_words(u64* cells, size_t lanes, const u32* columns, size_t j, const u8* const* rows,
                      unsigned k, const u64* factors) {
  constexpr u64 mask = (1 << 22) - 1;
  Words sums[C][3] = {};
  for (unsigned i = 0; i < k; ++i, factors += 6 * 8) {
#pragma GCC unroll 4
    for (size_t c = 0; c < C; ++c) {
      const u8* const coefficient = rows[i] + 8 * (j + c);
      const Words low = Words(Ints{} + load<i32>(coefficient));
      const Words high = Words(Ints{} + load<i32>(coefficient + 4));
#pragma GCC unroll 3
      for (size_t d = 0; d < 3; ++d) {
        sums[c][d] += multiply_unsigned(low, load<Words>(factors + d * 8)) +
                      multiply_unsigned(high, load<Words>(factors + (3 + d) * 8));
      }
    }
  }
#pragma GCC unroll 4
  for (size_t c = 0; c < C; ++c) {
    u64* const cell = cells + 4 * lanes * columns[j + c];
    Words carry = {};
#pragma GCC unroll 3
    for (size_t d = 0; d < 3; ++d) {
      const Words digit = load<Words>(cell + d * 8) + sums[c][d] + carry;
      store(cell + d * 8, digit & mask);
      carry = digit >> 22;
    }
    store(cell + 3 * 8, load<Words>(cell + 3 * 8) + carry);
  }
}

void word_multiply_add(u64* cells, unsigned lanes, const u32* columns, size_t n,
                       const u8* const* rows, unsigned k, const u64* factors) {
  constexpr size_t C = vector_bytes == 64 ? 4 : 2;
  for (size_t j = 0; j < n; j += j + C <= n ? C : 1) {
    for (size_t l = 0; l < lanes; l += vector_bytes / 8) {
      u64* const sums = cells + l / 8 * 4 * 8 + l % 8;
      const u64* const digits = factors + l / 8 * k * 6 * 8 + l % 8;
      if (j + C <= n) {
        add_words<C>(sums, lanes, columns, j, rows, k, digits);
      } else {
        add_words<1>(sums, lanes, columns, j, rows, k, digits);
      }
    }
  }
}

void xor_chosen(u8* cells, const u32* columns, size_t n, const u8 (*choices)[56], const u8* tables,
                unsigned count) {
  constexpr size_t bytes = 64;
  for (size_t j = 0; j < n; ++j) {
    u8* const cell = cells + columns[j] * bytes;
    for (size_t b = 0; b < bytes; b += vector_bytes) {
      Words sum = load<Words>(cell + b);
      for (unsigned t = 0; t < count; ++t)
        sum ^= load<Words>(tables + (256 * t + choices[t][j]) * bytes + b);
      store(cell + b, sum);
    }
  }
}

void xor_row(u8* __restrict to, const u8* __restrict from, size_t bytes) {
  size_t b = 0;
  for (; b + vector_bytes <= bytes; b += vector_bytes)
    store(to + b, load<Words>(to + b) ^ load<Words>(from + b));
  for (; b < bytes; b += 8) store(to + b, load<u64>(to + b) ^ load<u64>(from + b));
}

template <size_t W>
void add_carryless(u64* cells, unsigned lanes, const u32* columns, size_t n, const u8* const* rows,
                   unsigned k, const u64* factors) {
  for (size_t j = 0; j < n; ++j) {
    for (size_t l = 0; l < lanes; ++l) {
      WordPair sums[2 * W - 1] = {};
      for (unsigned i = 0; i < k; ++i)
        for (size_t a = 0; a < W; ++a)
          for (size_t b = 0; b < W; ++b)
            sums[a + b] ^= multiply_carryless(load<u64>(rows[i] + 8 * (j * W + a)),
                                              factors[(i * lanes + l) * W + b]);
      u64* const sum = cells + (size_t{columns[j]} * lanes + l) * 2 * W;
      for (size_t d = 0; d < 2 * W - 1; ++d) {
        sum[d] ^= sums[d][0];
        sum[d + 1] ^= sums[d][1];
      }
    }
  }
}

void carryless_multiply_add(u64* cells, unsigned words, unsigned lanes, const u32* columns,
                            size_t n, const u8* const* rows, unsigned k, const u64* factors) {
  (words == 1 ? add_carryless<1> : add_carryless<2>)(cells, lanes, columns, n, rows, k, factors);
}

constexpr Loops variant(const char* name) {
  return {name,
          RowLoops<i8, i32, 1>::with(multiply_add_pairs<i8>),
          RowLoops<i16, i32, 1>::with(multiply_add_pairs<i16>),
          RowLoops<i32, i64, 1>::with(multiply_add_rows<false>),
          RowLoops<i32, i64, primes_per_element>::with(multiply_add_rows<true>),
          word_multiply_add,
          xor_chosen,
          xor_row,
          carryless_multiply_add};
}

}  // namespace
}  // namespace ssg
