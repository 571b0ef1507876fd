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
  static Words halves_in_turn(Words a) {
    return __builtin_shufflevector(a, a, (I / 2 + I % 2 * sizeof...(I) / 2)...);
  }
  // Like merge, for words whose halves come in turn. It stays within 128 bits, which is cheaper.
  template <size_t Upper>
  static Words pair_up(Words a, Words b) {
    return __builtin_shufflevector(a, b, (I - I % 2 + Upper + I % 2 * sizeof...(I))...);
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

inline WordSums load_sums(const u8* cell) {
  const Words a = load<Words>(cell), b = load<Words>(cell + vector_bytes);
  return {Pairs::alternate<0>(a, b), Pairs::alternate<1>(a, b)};
}

inline void store_sums(u8* cell, Words low, Words high) {
  store(cell, Pairs::merge<0>(low, high));
  store(cell + vector_bytes, Pairs::merge<1>(low, high));
}

// A kind of products keeps `parts` sums for each vector of lanes while a batch passes. Sum i takes
// part i of the factors times a form of the coefficient's half. A tile has so many `vectors` and
// `columns`. `settled` reads a cell as S / 2^44, rounded down, and a word that ends like S.
//
// Here the parts are digits of 22 bits, and S = L + 2^44 * H. The outer digits are interleaved as L
// and H are, so their sums are the cell itself. A product is below 2^54, so a batch adds less than
// 2^61 to a word. Words that reach 2^63 are `full`, and are folded before the next batch.
struct DigitProducts {
  static constexpr size_t parts = 3, forms = 1, vectors = 1, columns = vector_bytes == 64 ? 6 : 3;
  static constexpr u64 low_mask = low_bits(44);

  static Words part(Words factor, size_t i) {
    if (i == 1) return Pairs::halves_in_turn(factor >> 22 & low_bits(22));
    const Words low = factor & low_bits(22), high = factor >> 44;
    return i ? Pairs::merge<1>(low, high) : Pairs::merge<0>(low, high);
  }
  static Words form(Words half, size_t) { return half; }
  static void add(Words& sum, size_t, Words half, Words factor) {
    sum = in_register(sum + multiply_unsigned(half, factor));
  }

  static void begin(Words (&sums)[parts], const u8* cell, u64) {
    sums[0] = load<Words>(cell), sums[1] = Words{}, sums[2] = load<Words>(cell + vector_bytes);
  }
  static void end(const Words (&sums)[parts], u8* cell, Words& full) {
    const Words low = sums[1] << 22 & low_mask, high = sums[1] >> 22;
    const Words first = sums[0] + Pairs::pair_up<0>(low, high);
    const Words second = sums[2] + Pairs::pair_up<1>(low, high);
    store(cell, first), store(cell + vector_bytes, second);
    full |= first | second;
  }
  static WordSums settled(const u8* cell) {
    const auto [low, high] = load_sums(cell);
    return {low, high + (low >> 44)};
  }
};

template <class Products>
void fold_sums(u8* cell, u64 fold) {
  const auto [low, high] = Products::settled(cell);
  const Words excess = high >> 52;
  store_sums(cell, (low & low_bits(44)) + excess * (fold & low_bits(44)),
             (high & low_bits(52)) + excess * (fold >> 44));
}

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
[[gnu::always_inline]] inline void add_to_word_tile(const WordPass<Products>& pass, size_t j,
                                                    Words& full) {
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
  for (size_t i = 0; i < C * V; ++i) Products::end(sums[i], cell[i / V] + i % V * pitch, full);
}

template <size_t V, class Products>
[[gnu::noinline]] void add_to_word_strip(const WordPass<Products> pass) {
  constexpr size_t C = Products::columns;
  size_t j = 0;
  Words full = {};
  for (; j + C <= pass.n; j += C) add_to_word_tile<V, C>(pass, j, full);
  for (; j < pass.n; ++j) add_to_word_tile<V, 1>(pass, j, full);
  u64 any = 0;
  for (size_t i = 0; i < words_per_vector; ++i) any |= full[i];
  for (j = 0; any >> 63 && j < pass.n * V; ++j)
    fold_sums<Products>(
        pass.cells + pass.columns[j / V] * pass.cell_bytes + j % V * 2 * vector_bytes, pass.fold);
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

template <class Products>
unsigned drain_words(const WordModulus& given, u8* cell, unsigned lanes, unsigned first, u8* out) {
  const WordModulus m = given;
  Words taken = {}, left = {};
  for (size_t l = 0; l < lanes; l += words_per_vector) {
    const auto [low, high] = Products::settled(cell + l * word_sum_bytes);
    const Words value = remainder_of(m, high << 44 | (low & low_bits(44)),
                                     as_doubles(high >> 12) * (0x1p56 * m.inverse));
    const Words stays = value & Words(Pairs::numbers() + i64(l) < i64{first});
    store_sums(cell + l * word_sum_bytes, stays & Products::low_mask, stays >> 44);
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
