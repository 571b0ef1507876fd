// The loops of the moduli of 32 to 64 bits. WordModulus describes their sums. See vectors.hpp for
// how this is included.
//
// A coefficient is split in halves of 32 bits, a = a0 + 2^32 * a1. With F = 2^shift * factor and
// G = 2^32 * F modulo P, the product is a0 * F + a1 * G, which is below 2^97.
#pragma once

#include "fields/simd/tiles.hpp"

namespace ssg {
namespace {

using Doubles = double __attribute__((vector_size(vector_bytes)));
constexpr size_t words_per_vector = vector_bytes / 8, word_sum_bytes = 16;

constexpr u64 low_bits(unsigned n) { return (u64{1} << n) - 1; }

// For values below 2^52.
inline Doubles as_doubles(Words values) {
  return Doubles(values | __builtin_bit_cast(u64, 0x1p52)) - 0x1p52;
}

// X modulo P, from the low word of X and an estimate of X / P that is below 2^50 and off by less
// than 1/8. X less the nearest multiple of P lies within 5P/8 of zero, so its low word leaves only
// its sign in doubt. Near zero the top bit tells the sign; further out the estimate does.
inline Words remainder_of(const WordModulus& m, Words low, Doubles ratio) {
  const Doubles rounded = ratio + 0x1.8p52, rest = ratio - (rounded - 0x1.8p52);
  const Words near = low - (Words(rounded) & low_bits(51)) * m.scaled;
  const Longs sign = rest * rest < 1.0 / 16 ? Longs(near) : Longs(rest);
  return sign < 0 ? near + m.scaled : near;
}

// 2^32 * F modulo P.
inline Words shifted_factor(const WordModulus& m, Words scaled) {
  return remainder_of(m, scaled << 32, as_doubles(scaled >> 12) * (0x1p44 * m.inverse));
}

struct WordSums {
  Words low, high;
};

// The two words of a sum are neighbours in memory.
template <size_t... I>
struct Interleaving {
  template <size_t Odd>
  static Words alternate(Words a, Words b) {
    return __builtin_shufflevector(a, b, (2 * I + Odd)...);
  }
  template <size_t Upper>
  static Words merge(Words a, Words b) {
    return __builtin_shufflevector(a, b, (I / 2 + (I % 2 * 2 + Upper) * sizeof...(I) / 2)...);
  }
  static Longs numbers() { return Longs{I...}; }
};

template <size_t... I>
constexpr auto interleaving() {
  if constexpr (sizeof...(I) == words_per_vector) {
    return Interleaving<I...>{};
  } else {
    return interleaving<I..., sizeof...(I)>();
  }
}
using Pairs = decltype(interleaving());

// Bits 44 to 51 of L tell by how much H is short. The H that is returned is S / 2^44, rounded down.
inline WordSums load_sums(const u8* cell) {
  const Words a = load<Words>(cell), b = load<Words>(cell + vector_bytes);
  const Words low = Pairs::alternate<0>(a, b), high = Pairs::alternate<1>(a, b);
  return {low, high + (((low >> 44) - high) & 0xFF)};
}

inline void store_sums(u8* cell, Words low, Words high) {
  store(cell, Pairs::merge<0>(low, high));
  store(cell + vector_bytes, Pairs::merge<1>(low, high));
}

// A kind of products keeps `parts` sums for each lane while a batch passes. Sum i takes part i of
// each factor times a form of the coefficient's half. A tile has so many `vectors` and `columns`.
// Once in a batch, the sum's excess over 2^96, at most 65 times that, is folded back. The batch
// then adds less than 64 * 2^96.
//
// Here the parts are digits of 22 bits. A product is below 2^54, so the sums stay below 2^61.
struct DigitProducts {
  static constexpr size_t parts = 3, forms = 1, vectors = 1, columns = vector_bytes == 64 ? 6 : 3;

  static Words part(Words factor, size_t i) { return factor >> 22 * i & low_bits(22); }
  static Words form(Words half, size_t) { return half; }
  static void add(Words& sum, size_t, Words half, Words factor) {
    sum = in_register(sum + multiply_unsigned(half, factor));
  }

  static void begin(Words (&sums)[parts], const u8*, u64) { sums[0] = sums[1] = sums[2] = Words{}; }
  static void end(const Words (&sums)[parts], u8* cell, u64 fold) {
    const auto [low, high] = load_sums(cell);
    const Words excess = high >> 52;
    const Words first = sums[0] + multiply_unsigned(excess, Words{} + (fold & low_bits(22)));
    const Words second = sums[1] + multiply_unsigned(excess, Words{} + (fold >> 22 & low_bits(22)));
    const Words third = sums[2] + multiply_unsigned(excess, Words{} + (fold >> 44));
    store_sums(cell, low + first + (second << 22) + (third << 44),
               (high & low_bits(52)) + (first >> 44) + (second >> 22) + third);
  }
};

// The coefficients of so many columns are split at a time.
constexpr size_t word_stretch = 24;

template <class Products>
struct WordPass {
  u8* cells;
  size_t cell_bytes;
  const u32* columns;
  size_t n, ahead;       // columns to do, and columns that may be read
  const Words* factors;  // by vector of lanes, half and part
  const u64 (*halves)[Products::forms][word_stretch];
  size_t steps;  // halves, two for each row
  u64 fold;
};

template <size_t V, size_t C, class Products>
[[gnu::always_inline]] inline void add_to_word_tile(const WordPass<Products>& pass, size_t j) {
  constexpr size_t parts = Products::parts, pitch = words_per_vector * word_sum_bytes;
  Words sums[C * V][parts];
  u8* cell[C];
  const bool fetch = j + C + prefetch_distance <= pass.ahead;
#pragma GCC unroll 8
  for (size_t c = 0; c < C; ++c) {
    cell[c] = pass.cells + pass.columns[j + c] * pass.cell_bytes;
    const u8* next = pass.cells + pass.columns[j + c + fetch * prefetch_distance] * pass.cell_bytes;
#pragma GCC unroll 4
    for (size_t b = 0; b < V * pitch; b += line_bytes) __builtin_prefetch(next + b, 1);
#pragma GCC unroll 4
    for (size_t v = 0; v < V; ++v) Products::begin(sums[c * V + v], cell[c] + v * pitch, pass.fold);
  }
  size_t step = 0;
  do {
#pragma GCC unroll 3
    for (size_t i = 0; i < parts; ++i) {
      Words factors[V];
#pragma GCC unroll 4
      for (size_t v = 0; v < V; ++v)
        factors[v] = in_register(pass.factors[(v * pass.steps + step) * parts + i]);
#pragma GCC unroll 8
      for (size_t c = 0; c < C; ++c) {
        const Words half = Words{} + pass.halves[step][i % Products::forms][j + c];
#pragma GCC unroll 4
        for (size_t v = 0; v < V; ++v) Products::add(sums[c * V + v][i], i, half, factors[v]);
      }
    }
  } while (++step < pass.steps);
#pragma GCC unroll 16
  for (size_t i = 0; i < C * V; ++i) Products::end(sums[i], cell[i / V] + i % V * pitch, pass.fold);
}

template <size_t V, class Products>
[[gnu::noinline]] void add_to_word_strip(const WordPass<Products> pass) {
  constexpr size_t C = Products::columns;
  size_t j = 0;
  for (; j + C <= pass.n; j += C) add_to_word_tile<V, C>(pass, j);
  for (; j < pass.n; ++j) add_to_word_tile<V, 1>(pass, j);
}

// The first n words at `from`, or as many as fit, followed by zeros.
inline Words load_some(const u8* from, size_t n) {
  if (n >= words_per_vector) return load<Words>(from);
  Words words = {};
  for (size_t i = 0; i < n; ++i) words[i] = load<u64>(from + 8 * i);
  return words;
}

template <class Products>
void multiply_add_words(const WordModulus& given, u8* cells, unsigned lanes, const u32* columns,
                        size_t n, const u8* const* rows, unsigned k, const u8* factors) {
  constexpr size_t parts = Products::parts, most_lanes = max_cell_bytes / word_sum_bytes;
  const WordModulus m = given;
  const Span span = span_of(factors, 8 * lanes, k);
  const size_t vectors = (span.end - span.begin) / vector_bytes, steps = 2 * size_t{k};
  Words split[most_lanes / words_per_vector * 2 * max_steps * parts];
  for (size_t v = 0; v < vectors; ++v) {
    for (size_t r = 0; r < k; ++r) {
      const Words f = load<Words>(factors + 8 * r * lanes + span.begin + v * vector_bytes)
                      << m.shift;
      const Words g = shifted_factor(m, f);
      Words* const to = split + (v * steps + 2 * r) * parts;
#pragma GCC unroll 3
      for (size_t i = 0; i < parts; ++i)
        to[i] = Products::part(f, i), to[parts + i] = Products::part(g, i);
    }
  }
  alignas(64) u64 halves[2 * max_steps][Products::forms][word_stretch];
  for (size_t first = 0; first < n; first += word_stretch) {
    const size_t count = smaller(n - first, word_stretch);
    for (size_t r = 0; r < k; ++r) {
      for (size_t j = 0; j < count; j += words_per_vector) {
        const Words a = load_some(rows[r] + 8 * (first + j), count - j);
        if (first + j + 2 * word_stretch < n)
          __builtin_prefetch(rows[r] + 8 * (first + j + 2 * word_stretch));
#pragma GCC unroll 2
        for (size_t i = 0; i < Products::forms; ++i) {
          store(&halves[2 * r][i][j], Products::form(a & low_bits(32), i));
          store(&halves[2 * r + 1][i][j], Products::form(a >> 32, i));
        }
      }
    }
    for (size_t v = 0; v < vectors; v += Products::vectors) {
      const WordPass<Products> pass{cells + 2 * (span.begin + v * vector_bytes),
                                    lanes * word_sum_bytes,
                                    columns + first,
                                    count,
                                    n - first,
                                    split + v * steps * parts,
                                    halves,
                                    steps,
                                    m.fold};
      if (v + Products::vectors <= vectors) {
        add_to_word_strip<Products::vectors>(pass);
      } else {
        add_to_word_strip<1>(pass);
      }
    }
  }
}

unsigned drain_words(const WordModulus& given, u8* cell, unsigned lanes, unsigned first, u8* out) {
  const WordModulus m = given;
  Words taken = {}, left = {};
  for (size_t l = 0; l < lanes; l += words_per_vector) {
    const auto [low, high] = load_sums(cell + l * word_sum_bytes);
    const Words value = remainder_of(m, high << 44 | (low & low_bits(44)),
                                     as_doubles(high >> 7) * (0x1p51 * m.inverse));
    const Words stays = value & Words(Pairs::numbers() + i64(l) < i64{first});
    store_sums(cell + l * word_sum_bytes, stays, stays >> 44);
    store(out + 8 * l, (value ^ stays) >> m.shift);
    taken |= value ^ stays, left |= stays;
  }
  u64 any_taken = 0, any_left = 0;
  for (size_t i = 0; i < words_per_vector; ++i) any_taken |= taken[i], any_left |= left[i];
  return (any_taken != 0) + 2u * (any_left != 0);
}

// to = factor * from, plus `to` itself if `Add`.
template <bool Add>
void update_words(const WordModulus& given, u8* to, const u8* from, const u8* factor, size_t n) {
  const WordModulus m = given;
  const Words f = Words{} + (load<u64>(factor) << m.shift), g = shifted_factor(m, f);
  const double f_ratio = double(f[0]) * m.inverse, g_ratio = double(g[0]) * m.inverse;
  for (size_t j = 0; j < n; j += words_per_vector) {
    const Words a = load_some(from + 8 * j, n - j), low = a & low_bits(32), high = a >> 32;
    const Words b = Add ? load_some(to + 8 * j, n - j) << m.shift : Words{};
    const Doubles ratio = as_doubles(low) * f_ratio + as_doubles(high) * g_ratio +
                          as_doubles(b >> 12) * (0x1p12 * m.inverse);
    const Words result = remainder_of(m, low * f + high * g + b, ratio) >> m.shift;
    if (n - j >= words_per_vector) {
      store(to + 8 * j, result);
    } else {
      for (size_t i = 0; i < n - j; ++i) store(to + 8 * (j + i), result[i]);
    }
  }
}

void scale_words(const WordModulus& m, u8* row, const u8* factor, size_t n) {
  update_words<false>(m, row, row, factor, n);
}

}  // namespace
}  // namespace ssg
