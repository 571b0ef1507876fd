// The loops of characteristic two, and the table of one instruction set.
// See vectors.hpp for how it is included.
#pragma once

#include "fields/simd/cells.hpp"
#include "fields/simd/rows.hpp"
#include "fields/simd/tiles.hpp"
#include "fields/simd/words.hpp"

namespace ssg {
namespace {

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

void weigh_digits(u64* sums, const u8* digits, const i32* weights, size_t n) {
  constexpr size_t step = vector_bytes / 8, vectors = primes_per_element / step;
  Longs own[vectors] = {};
#pragma GCC unroll 4
  for (size_t d = 0; d < n; ++d, weights += primes_per_element) {
    const Longs digit = Longs((Ints{} + load<i32>(digits + 3 * d)) & 0xFFFFFF);
#pragma GCC unroll 4
    for (size_t v = 0; v < vectors; ++v)
      own[v] += multiply_signed(digit, load_widened(weights + v * step));
  }
  for (size_t v = 0; v < vectors; ++v)
    store(sums + v * step, load<Longs>(sums + v * step) + own[v]);
}

template <class WordProducts = DigitProducts>
constexpr Loops variant(const char* name) {
  return {name,
          RowLoops<i8, i32, 1>::with(multiply_add_pairs<i8>),
          RowLoops<i16, i32, 1>::with(multiply_add_pairs<i16>),
          RowLoops<i32, i64, 1>::with(multiply_add_rows<false>),
          RowLoops<i32, i64, primes_per_element>::with(multiply_add_rows<true>),
          weigh_digits,
          {multiply_add_words<WordProducts>, drain_words<WordProducts>, update_words<true>,
           scale_words, WordProducts::low_mask},
          xor_chosen,
          xor_row,
          carryless_multiply_add,
          add_cells,
          has_zero_lane};
}

}  // namespace
}  // namespace ssg
