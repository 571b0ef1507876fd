// Reduction and row operations of the primes below 2^31, in plain loops that compilers vectorise.
// See vectors.hpp for how it is included.
#pragma once

#include "fields/simd/vectors.hpp"

namespace ssg {
namespace {

// A Residue for each of `Primes` primes makes an element.
template <class Residue, class Sum, size_t Primes>
struct RowLoops {
  // x modulo p, for any x. The quotient is estimated in floating point, off by far less than a
  // half.
  static Residue reduce(Sum x, i32 p, double inverse) {
    double estimate;
    if constexpr (sizeof(Sum) == 4) {
      estimate = x;
    } else {
      estimate = double(i32(x >> 32)) * 0x1p32 + double(i32(u32(x) >> 1)) * 2;
    }
    return remainder(u32(x), p, estimate * inverse);
  }

  // The same from the low bits of x and the estimate of x / p.
  static Residue remainder(u32 low, i32 p, double ratio) {
    // Adding 1.5 * 2^52 leaves the nearest integer in the low bits.
    const u32 quotient = u32(__builtin_bit_cast(u64, ratio + 0x1.8p52));
    i32 r = i32(low - quotient * u32(p));
    if constexpr (sizeof(Sum) == 8) {
      r -= r > (p >> 1) ? p : 0;
      r += r < -(p >> 1) ? p : 0;
    }
    return Residue(r);
  }

  // With the lanes known, the loops need no remainders.
  template <size_t Lanes = 64 / Primes>
  static unsigned drain(const Moduli& m, u8* cell, unsigned lanes, unsigned first, u8* bytes) {
    if constexpr (Lanes > 1)
      if (lanes < Lanes) return drain<Lanes / 2>(m, cell, lanes, first, bytes);
    Sum* const sums = reinterpret_cast<Sum*>(cell);
    Residue out[Lanes * Primes], taken = 0, left = 0;
    Sum any = 0;
    for (size_t i = 0; i < Lanes * Primes; ++i) any |= sums[i];
    if (!any) return __builtin_memset(bytes, 0, sizeof out), 0;
#pragma GCC unroll 1
    for (size_t l = 0; l < Lanes; ++l)
#pragma GCC unroll 1
      for (size_t q = 0; q < Primes; ++q)
        out[l * Primes + q] = reduce(sums[l * Primes + q], m.p[q], m.inverse[q]);
    if (!first) {
      for (size_t i = 0; i < Lanes * Primes; ++i) taken |= out[i];
      for (size_t b = 0; b + vector_bytes <= sizeof(Sum) * Lanes * Primes; b += vector_bytes)
        store(cell + b, in_register(Ints{}));
      if constexpr (sizeof(Sum) * Lanes * Primes < vector_bytes)
        __builtin_memset(cell, 0, sizeof(Sum) * Lanes * Primes);
      __builtin_memcpy(bytes, out, sizeof out);
      return taken != 0;
    }
    const i32 barred = i32(first * Primes);
#pragma GCC unroll 1
    for (i32 i = 0; i < i32(Lanes * Primes); ++i) {
      const Residue stays = Residue(out[i] & -Residue{i < barred});
      left |= stays;
      sums[i] = stays;
      taken |= out[i] ^= stays;
    }
    __builtin_memcpy(bytes, out, sizeof out);
    return (taken != 0) + 2u * (left != 0);
  }

  // Neighbouring columns wait for each other's bits, so the two halves of the tail take turns.
  static void for_each_term(const u32* columns, size_t n, u64* touched, auto&& add) {
    const auto visit = [&](size_t j) {
      const size_t column = columns[j];
      add(j, column);
      touched[column / 64] |= u64{1} << column % 64;
    };
    for (size_t j = 0; j < n / 2; ++j) visit(j), visit(n - 1 - j);
    if (n % 2) visit(n / 2);
  }

  static bool clear_lead(const Moduli& m, u8* bytes, size_t lead, const u32* columns, size_t n,
                         const u8* row_bytes, u64* touched) {
    Sum* const sums = reinterpret_cast<Sum*>(bytes);
    const Residue* const row = reinterpret_cast<const Residue*>(row_bytes);
    Residue factor[Primes], any = 0;
#pragma GCC unroll 1
    for (size_t q = 0; q < Primes; ++q)
      any |= factor[q] = reduce(sums[lead * Primes + q], m.p[q], m.inverse[q]);
    __builtin_memset(sums + lead * Primes, 0, Primes * sizeof(Sum));
    if (!any) return false;
    if constexpr (Primes == 1) {
      constexpr unsigned half = 4 * sizeof(Sum);
      const Sum fold = m.fold[0], f = factor[0];
      for_each_term(columns, n, touched, [=](size_t j, size_t column) {
        const Sum sum = sums[column];
        sums[column] = (sum >> half) * fold + (sum & ((Sum{1} << half) - 1)) + f * row[j];
      });
    } else {
      constexpr size_t step = vector_bytes / 8, vectors = Primes / step;
      Longs fold[vectors], f[vectors];
      for (size_t v = 0; v < vectors; ++v)
        fold[v] = load_widened(m.fold + v * step), f[v] = load_widened(factor + v * step);
      for_each_term(columns, n, touched, [&](size_t j, size_t column) {
#pragma GCC unroll 4
        for (size_t v = 0; v < vectors; ++v) {
          Sum* const at = sums + column * Primes + v * step;
          const Longs sum = load<Longs>(at), term = load_widened(row + j * Primes + v * step);
          store(at, multiply_signed(Longs(Words(sum) >> 32), fold[v]) + (sum & 0xFFFFFFFF) +
                        multiply_signed(term, f[v]));
        }
      });
    }
    return true;
  }

  // Shoup's product, for p below 2^15. It never leaves 16 bits. The quotient is off by less than an
  // eighth before it is rounded down, so the product lies between -p/8 and 9p/8.
  static void add_short_multiple(i16* __restrict to, const i16* __restrict from, i16 f, i16 p,
                                 size_t n) {
    const i16 half = p >> 1, ratio = i16((f * 65536 + (f < 0 ? -half : half)) / p);
    for (size_t j = 0; j < n; ++j) {
      const i16 product = i16(from[j] * f - i16(from[j] * ratio >> 16) * p);
      const i16 sum = i16(to[j] + product - (i16(product - half) > 0 ? p : 0));
      to[j] = i16(sum - (sum > half ? p : 0) + (sum < i16(-half) ? p : 0));
    }
  }

  template <bool Add>
  static void update(const Moduli& given, u8* bytes, const u8* from, const u8* factor, size_t n) {
    const Moduli m = given;
    Residue f[Primes];
    __builtin_memcpy(f, factor, sizeof f);
    Residue* __restrict const to = reinterpret_cast<Residue*>(bytes);
    const Residue* __restrict const other = reinterpret_cast<const Residue*>(from);
    if constexpr (Add && sizeof(Residue) == 2)
      if (m.p[0] < 1 << 15) return add_short_multiple(to, other, f[0], i16(m.p[0]), n);
    for (size_t j = 0; j < n; ++j) {
#pragma GCC unroll 1
      for (size_t q = 0; q < Primes; ++q) {
        const size_t i = j * Primes + q;
        const i32 a = Add ? other[i] : to[i], b = Add ? to[i] : 0;
        if constexpr (sizeof(Sum) == 4) {
          to[i] = reduce(f[q] * a + b, m.p[q], m.inverse[q]);
        } else {
          const double sum = double(f[q]) * a + b;
          to[i] = remainder(u32(f[q]) * u32(a) + u32(b), m.p[q], sum * m.inverse[q]);
        }
      }
    }
  }

  // A stretch of sums stays in the first cache while the rows pass, two at a time.
  static void add_combination(const Moduli& given, u8* bytes, const u8* rows, size_t stride,
                              const u8* factor_bytes, size_t k, size_t n) {
    constexpr size_t stretch = 1024 / Primes;
    constexpr unsigned half = 4 * sizeof(Sum);
    const Moduli m = given;
    const size_t period = sizeof(Sum) == 4 ? m.period : m.period / 2;
    Residue* const to = reinterpret_cast<Residue*>(bytes);
    const Residue* const factors = reinterpret_cast<const Residue*>(factor_bytes);
    alignas(64) Sum sums[stretch * Primes];
    for (size_t first = 0; first < n; first += stretch) {
      const size_t count = smaller(stretch, n - first), offset = first * Primes;
      for (size_t j = 0; j < count * Primes; ++j) sums[j] = to[offset + j];
      for (size_t i = 0, steps = 0; i < k; i += 2) {
        Residue f[Primes], g[Primes], any = 0;
        for (size_t q = 0; q < Primes; ++q) {
          any |= f[q] = factors[i * Primes + q];
          any |= g[q] = i + 1 < k ? factors[(i + 1) * Primes + q] : 0;
        }
        if (!any) continue;
        if (steps++ == period) {
          steps = 1;
          for (size_t j = 0; j < count; ++j)
#pragma GCC unroll 1
            for (size_t q = 0; q < Primes; ++q) {
              Sum& sum = sums[j * Primes + q];
              sum = Sum(i32(sum >> half)) * m.fold[q] + (sum & ((Sum{1} << half) - 1));
            }
        }
        const Residue* const a = reinterpret_cast<const Residue*>(rows + i * stride) + offset;
        const Residue* const b = i + 1 < k ? a + stride / sizeof(Residue) : a;
        for (size_t j = 0; j < count; ++j)
#pragma GCC unroll 1
          for (size_t q = 0; q < Primes; ++q)
            sums[j * Primes + q] += Sum(f[q]) * a[j * Primes + q] + Sum(g[q]) * b[j * Primes + q];
      }
      for (size_t j = 0; j < count; ++j)
#pragma GCC unroll 1
        for (size_t q = 0; q < Primes; ++q)
          to[offset + j * Primes + q] = reduce(sums[j * Primes + q], m.p[q], m.inverse[q]);
    }
  }

  static void scale(const Moduli& m, u8* row, const u8* factor, size_t n) {
    update<false>(m, row, nullptr, factor, n);
  }

  // The halves of the products are added up apart, which cannot overflow.
  static void dot(const Moduli& m, u8* out, const u8* left, const u8* right, size_t n) {
    constexpr size_t step = vector_bytes / 8, width = Primes > step ? Primes : step;
    const Residue* const a = reinterpret_cast<const Residue*>(left);
    const Residue* const b = reinterpret_cast<const Residue*>(right);
    const size_t size = n * Primes;
    Longs low[width / step] = {}, high[width / step] = {};
    i64 rest[Primes] = {};
    size_t i = 0;
    if constexpr (sizeof(Residue) == 4) {
      for (; i + width <= size; i += width) {
        for (size_t v = 0; v < width / step; ++v) {
          const Longs product =
              multiply_signed(load_widened(a + i + v * step), load_widened(b + i + v * step));
          low[v] += product & 0xFFFFFFFF;
          high[v] += Longs(Words(product + (i64{1} << 60)) >> 32) - (1 << 28);
        }
      }
    } else if constexpr (sizeof(Residue) == 2) {
      for (; i + vector_bytes / 2 <= size; i += vector_bytes / 2) {
        const Words pairs = Words(multiply_pairs(load<Ints>(a + i), load<Ints>(b + i)));
        low[0] += multiply_signed(Longs(pairs), Longs{} + 1) +
                  multiply_signed(Longs(pairs >> 32), Longs{} + 1);
      }
    }
    for (; i < size; ++i) {
      const i64 product = i64{a[i]} * b[i];
      rest[i % Primes] += sizeof(Residue) == 4 ? product % m.p[i % Primes] : product;
    }
    for (size_t q = 0; q < Primes; ++q) {
      i64 lows = rest[q], highs = 0;
      for (size_t l = q; l < width; l += Primes) {
        lows += low[l / step][l % step];
        highs += high[l / step][l % step];
      }
      const i32 p = m.p[q];
      i64 sum = (sizeof(Residue) == 4 ? highs % p * m.fold[q] + lows : lows) % p;
      sum += sum > p / 2 ? -p : sum < -(p / 2) ? p : 0;
      reinterpret_cast<Residue*>(out)[q] = Residue(sum);
    }
  }

  static constexpr ModularLoops with(decltype(ModularLoops::multiply_add) multiply_add) {
    return {multiply_add, drain<>, clear_lead, update<true>, add_combination, scale, dot};
  }
};

}  // namespace
}  // namespace ssg
