// The multiply-add loops of the primes below 2^31. See vectors.hpp for how it is included.
//
// A tile of vectors of sums, V from each of C columns, stays in registers while all the rows of a
// batch pass over it. If the rows are few, their factors stay there instead.
#pragma once

#include "fields/simd/vectors.hpp"

namespace ssg {
namespace {

constexpr size_t prefetch_distance = 8;               // in columns
constexpr size_t tile = vector_bytes == 64 ? 16 : 8;  // half the registers
constexpr size_t line_bytes = 64;                     // of the cache
constexpr unsigned few_steps = 4;

// A step is two rows of 16 bits, whose coefficients have been packed side by side.
struct PairSteps {
  using Vector = Ints;
  static constexpr size_t columns = 64, pitch = vector_bytes;
  const i32 (*packed)[columns];
  Ints constant;

  Ints coefficient(size_t step, size_t j) const { return Ints{} + packed[step][j]; }
  Ints fold(Ints sum) const { return multiply_pairs(sum, constant) + (sum & 0xFFFF); }
  Ints fold_for_few(Ints sum) const { return fold(sum); }
  static Ints multiply(Ints a, Ints b) { return multiply_pairs(a, b); }
};

// The same for a single row, which needs no packing: its factors have zeros in their upper halves.
template <class Element>
struct LoneSteps : PairSteps {
  const Element* row;

  Ints coefficient(size_t, size_t j) const { return Ints(Shorts{} + i16(row[j])); }
};

// A step is one row of 32 bits. With `Several` primes, a vector holds primes instead of lanes.
template <bool Several>
struct RowSteps {
  using Vector = Longs;
  static constexpr size_t pitch = Several ? 8 * primes_per_element : vector_bytes;
  const u8* const* __restrict rows;
  Longs constant, multiple;
  size_t first_prime = 0;

  Longs coefficient(size_t step, size_t j) const {
    const i32* const row = reinterpret_cast<const i32*>(rows[step]);
    if (Several) return load_widened(row + j * primes_per_element + first_prime);
    return Longs(Ints{} + row[j]);
  }
  Longs fold(Longs sum) const {
    return multiply_signed(Longs(Words(sum) >> 32), constant) + (sum & 0xFFFFFFFF);
  }
  // Takes at least p / 2^32 of the sum away, which leaves room for four products of p^2 / 4.
  Longs fold_for_few(Longs sum) const {
    return sum - multiply_signed(Longs(Words(sum) >> 32), multiple);
  }
  static Longs multiply(Longs a, Longs b) { return multiply_signed(a, b); }
};

struct Pass {
  u8* cells;
  size_t cell_bytes;
  const u32* columns;
  size_t n, ahead;    // columns to do, and columns that may be read
  const u8* factors;  // for each step, a cell of them
  unsigned steps, period;
  // For each column, two lines of coefficients that a later pass will read. Asked for all at once,
  // they would stall the processor.
  const u8* const* upcoming = nullptr;
};

template <size_t V, size_t C, class Steps>
[[gnu::always_inline]] inline void add_to_tile(const Pass& pass, const Steps& steps, size_t j) {
  using Vector = typename Steps::Vector;
  Vector sums[C][V];
  u8* cell[C];
  const bool fetch = j + C + prefetch_distance <= pass.ahead;
#pragma GCC unroll 16
  for (size_t c = 0; c < C; ++c) {
    cell[c] = pass.cells + pass.columns[j + c] * pass.cell_bytes;
    const u8* next = pass.cells + pass.columns[j + c + fetch * prefetch_distance] * pass.cell_bytes;
    if (pass.upcoming) {
      __builtin_prefetch(pass.upcoming[j + c], 0, 2);
      __builtin_prefetch(pass.upcoming[j + c] + line_bytes, 0, 2);
    }
#pragma GCC unroll 4
    for (size_t v = 0; v < V; ++v) {
      sums[c][v] = load<Vector>(cell[c] + v * Steps::pitch);
      if (v * Steps::pitch % line_bytes == 0) __builtin_prefetch(next + v * Steps::pitch, 1);
    }
  }
  const u8* factors = pass.factors;
  for (size_t step = 0, next_fold = 0; step < pass.steps; ++step, factors += pass.cell_bytes) {
    if (step == next_fold) {
      next_fold += pass.period;
#pragma GCC unroll 16
      for (size_t i = 0; i < C * V; ++i) sums[i / V][i % V] = steps.fold(sums[i / V][i % V]);
    }
    Vector coefficients[C];
#pragma GCC unroll 16
    for (size_t c = 0; c < C; ++c) coefficients[c] = steps.coefficient(step, j + c);
#pragma GCC unroll 4
    for (size_t v = 0; v < V; ++v) {
      const Vector factor = in_register(load<Vector>(factors + v * Steps::pitch));
#pragma GCC unroll 16
      for (size_t c = 0; c < C; ++c) sums[c][v] += Steps::multiply(coefficients[c], factor);
    }
  }
#pragma GCC unroll 16
  for (size_t i = 0; i < C * V; ++i) store(cell[i / V] + i % V * Steps::pitch, sums[i / V][i % V]);
}

template <size_t V, class Steps>
[[gnu::noinline]] void add_to_strip(const Pass pass, const Steps steps) {
  size_t j = 0;
  constexpr size_t C = tile / V < 8 ? tile / V : 8;
  for (; j + C <= pass.n; j += C) add_to_tile<V, C>(pass, steps, j);
  for (; j < pass.n; ++j) add_to_tile<V, 1>(pass, steps, j);
}

// V vectors of each cell take K steps.
template <size_t V, unsigned K, class Steps>
[[gnu::noinline]] void add_few(const Pass& pass, const Steps steps) {
  using Vector = typename Steps::Vector;
  u8* const cells = pass.cells;
  const u32* const columns = pass.columns;
  const size_t cell_bytes = pass.cell_bytes, ahead = pass.ahead;
  Vector factors[K * V];
  for (size_t i = 0; i < K * V; ++i)
    factors[i] = load<Vector>(pass.factors + i / V * cell_bytes + i % V * Steps::pitch);
  for (size_t j = 0, n = pass.n; j < n; ++j) {
    u8* const cell = cells + columns[j] * cell_bytes;
    if (j + prefetch_distance < ahead)
      for (size_t b = 0; b < V * Steps::pitch; b += line_bytes)
        __builtin_prefetch(cells + columns[j + prefetch_distance] * cell_bytes + b, 1);
    Vector coefficients[K];
#pragma GCC unroll 4
    for (unsigned k = 0; k < K; ++k) coefficients[k] = steps.coefficient(k, j);
#pragma GCC unroll 8
    for (size_t v = 0; v < V; ++v) {
      Vector sum = steps.fold_for_few(load<Vector>(cell + v * Steps::pitch));
#pragma GCC unroll 4
      for (unsigned k = 0; k < K; ++k) sum += Steps::multiply(coefficients[k], factors[k * V + v]);
      store(cell + v * Steps::pitch, sum);
    }
  }
}

template <size_t V = 8, unsigned K = few_steps, class Steps>
void choose_few(const Pass& pass, const Steps& steps, size_t vectors) {
  constexpr size_t line = line_bytes / Steps::pitch;
  if constexpr (V > line)
    if (vectors < V) return choose_few<V - line, K>(pass, steps, vectors);
  if constexpr (K > 1)
    if (pass.steps < K) return choose_few<V, K - 1>(pass, steps, vectors);
  add_few<V, K>(pass, steps);
}

// The bytes of a cell that a pass changes: rows in neighbouring lanes tend to miss the same
// reducers.
struct Span {
  size_t begin, end;
};

Span span_of(const u8* factors, size_t cell_bytes, unsigned steps) {
  const auto is_idle = [&](size_t line) {
    u64 any = 0;
    for (unsigned i = 0; i < steps && !any; ++i)
      for (size_t b = 0; b < line_bytes; b += 8)
        any |= load<u64>(factors + i * cell_bytes + line + b);
    return !any;
  };
  Span span{0, cell_bytes};
  while (span.end > line_bytes && is_idle(span.end - line_bytes)) span.end -= line_bytes;
  while (span.begin + line_bytes < span.end && is_idle(span.begin)) span.begin += line_bytes;
  return span;
}

template <class Steps>
void add_to_cells(Pass pass, const Steps& steps, Span span) {
  const auto skip = [&](size_t bytes) { pass.cells += bytes, pass.factors += bytes; };
  skip(span.begin);
  size_t vectors = (span.end - span.begin) / Steps::pitch;
  if (pass.steps <= smaller(few_steps, pass.period) && vectors <= 8)
    return choose_few(pass, steps, vectors);
  for (; vectors >= 4; vectors -= 4, skip(4 * Steps::pitch), pass.upcoming = nullptr)
    add_to_strip<4>(pass, steps);
  if constexpr (Steps::pitch == line_bytes) {
    if (vectors == 3) add_to_strip<3>(pass, steps);
    if (vectors == 1) add_to_strip<1>(pass, steps);
  }
  if (vectors == 2) add_to_strip<2>(pass, steps);
}

constexpr size_t max_cell_bytes = 512, max_steps = 32;

template <class Element>
void interleave(i32* __restrict out, const Element* low, const Element* high, size_t n) {
  if (high) {
    for (size_t j = 0; j < n; ++j) out[j] = i32(u32(u16(low[j])) | u32(u16(high[j])) << 16);
  } else {
    for (size_t j = 0; j < n; ++j) out[j] = u16(low[j]);
  }
}

template <class Element>
void multiply_add_pairs(const Moduli& moduli, u8* cells, unsigned lanes, const u32* columns,
                        size_t n, const u8* const* rows, unsigned k, const u8* factors) {
  alignas(64) i32 paired[max_steps / 2 * max_cell_bytes / 4];
  alignas(64) i32 packed[max_steps / 2][PairSteps::columns];
  const auto elements = [](const u8* bytes) { return reinterpret_cast<const Element*>(bytes); };
  if (!k || !lanes) __builtin_unreachable();  // or GCC finds `paired` uninitialised
  for (unsigned i = 0; i < k; i += 2) {
    const Element* const low = elements(factors) + i * lanes;
    interleave<Element>(paired + i / 2 * lanes, low, i + 1 < k ? low + lanes : nullptr, lanes);
  }
  const PairSteps steps{packed, Ints{} + i32(u32(moduli.fold[0]) << 16)};
  const Span span = span_of(reinterpret_cast<u8*>(paired), 4 * lanes, (k + 1) / 2);
  if (const size_t vectors = (span.end - span.begin) / vector_bytes; k == 1 && vectors <= 8)
    return choose_few<8, 1>(Pass{cells + span.begin, 4 * lanes, columns, n, n,
                                 reinterpret_cast<u8*>(paired) + span.begin, 1, moduli.period},
                            LoneSteps<Element>{steps, elements(rows[0])}, vectors);
  const bool is_batch = k > 2 * few_steps && n > 2 * PairSteps::columns;
  const u8* upcoming[PairSteps::columns];
  for (size_t c = 0; is_batch && c < PairSteps::columns; ++c) upcoming[c] = factors;
  for (size_t j = 0; j < n; j += PairSteps::columns) {
    const size_t count = smaller(n - j, PairSteps::columns);
    for (unsigned i = 0; i < k && j + 2 * PairSteps::columns < n; ++i) {
      const u8* const later = rows[i] + (j + 2 * PairSteps::columns) * sizeof(Element);
      if (is_batch) {
        upcoming[i * PairSteps::columns / k] = later;
      } else {
        __builtin_prefetch(later), __builtin_prefetch(later + line_bytes);
      }
    }
    for (unsigned i = 0; i < k; i += 2) {
      interleave<Element>(packed[i / 2], elements(rows[i]) + j,
                          i + 1 < k ? elements(rows[i + 1]) + j : nullptr, count);
    }
    add_to_cells(Pass{cells, 4 * lanes, columns + j, count, n - j, reinterpret_cast<u8*>(paired),
                      (k + 1) / 2, moduli.period, is_batch ? upcoming : nullptr},
                 steps, span);
  }
}

template <bool Several>
void multiply_add_rows(const Moduli& moduli, u8* cells, unsigned lanes, const u32* columns,
                       size_t n, const u8* const* rows, unsigned k, const u8* factors) {
  constexpr size_t primes = Several ? primes_per_element : 1, per_vector = vector_bytes / 8;
  alignas(64) u8 wide[max_steps * max_cell_bytes];
  for (size_t i = 0; i < k * lanes * primes; i += per_vector)
    store(wide + 8 * i, load_widened(reinterpret_cast<const i32*>(factors) + i));
  const Span span = span_of(wide, 8 * lanes * primes, k);
  const auto add = [&](const u8* const* from, size_t j, size_t count, const u8* const* upcoming) {
    for (size_t first = 0; first < primes; first += per_vector) {
      const auto by_prime = [&](const i32* values) {
        return Several ? load_widened(values + first) : Longs{} + values[0];
      };
      add_to_cells(Pass{cells + 8 * first, 8 * lanes * primes, columns + j, count, n - j,
                        wide + 8 * first, k, moduli.period, upcoming},
                   RowSteps<Several>{from, by_prime(moduli.fold), by_prime(moduli.multiple), first},
                   span);
    }
  };
  // Many long rows may share a few sets of the cache, so they are copied a stretch at a time.
  constexpr size_t stretch = 64, bytes = stretch * sizeof(i32);
  if (Several || k <= 8 || n < 4 * stretch) return add(rows, 0, n, nullptr);
  alignas(64) u8 copies[max_steps][bytes];
  const u8 *starts[max_steps], *upcoming[stretch];
  for (size_t c = 2 * k; c < stretch; ++c) upcoming[c] = copies[0];
  for (size_t j = 0; j < n; j += stretch) {
    const bool is_whole = j + stretch <= n;
    for (unsigned i = 0; i < k; ++i) {
      const u8* const from = rows[i] + j * sizeof(i32);
      starts[i] = is_whole ? copies[i] : from;
      for (size_t b = 0; is_whole && b < bytes; b += vector_bytes)
        store(copies[i] + b, load<Ints>(from + b));
      if (j + 2 * stretch <= n)
        upcoming[2 * i] = from + bytes, upcoming[2 * i + 1] = from + bytes + 2 * line_bytes;
    }
    add(starts, j, smaller(n - j, stretch), upcoming);
  }
}

}  // namespace
}  // namespace ssg
