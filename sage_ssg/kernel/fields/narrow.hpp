// Odd primes below 2^31, one at a time or several side by side, on the SIMD loops.
#pragma once

#include <cstdlib>
#include <limits>
#include <numeric>

#include "fields/field.hpp"
#include "fields/simd/loops.hpp"

namespace ssg {

// 1 / a modulo p, or zero if there is none.
i64 inverse_modulo(i64 a, i64 p);

template <class Residue, class Sum, size_t Primes>
class NarrowField : public Field {
 public:
  NarrowField(const u64* primes, const ModularLoops& loops)
      : Field(8 * sizeof(Residue) * Primes, 8 * sum_bytes, Primes, 64 / sum_bytes,
              (Primes > 1 ? 512 : 256) / sum_bytes, true),
        loops_(loops) {
    constexpr i64 half_word = i64{1} << 4 * sizeof(Sum);
    moduli_.period = max_batch;
    for (size_t q = 0; q < Primes; ++q) {
      const i64 p = i64(primes[q]), fold = centred(half_word % p, p);
      moduli_.p[q] = i32(p);
      moduli_.fold[q] = i32(fold);
      moduli_.multiple[q] = i32(std::numeric_limits<i32>::max() / p * p);
      moduli_.inverse[q] = 1.0 / double(p);
      const i64 room = std::numeric_limits<Sum>::max() - half_word / 2 * std::abs(fold) - half_word;
      const i64 step = (sizeof(Sum) == 4 ? 2 : 1) * (p / 2) * (p / 2);
      moduli_.period = unsigned(std::min<i64>(moduli_.period, room / step));
    }
    set_one(std::vector<u64>(Primes, 1));
  }

  void read(u8* row, const u64* words, size_t n) const override {
    for (size_t i = 0; i < n * Primes; ++i)
      residues(row)[i] = Residue(centred(i64(words[i]), moduli_.p[i % Primes]));
  }
  void write(u64* words, const u8* row, size_t n) const override {
    for (size_t i = 0; i < n * Primes; ++i) {
      const i32 r = residues(row)[i];  // a branch on its sign could not be predicted
      words[i] = u32(r + (r >> 31 & moduli_.p[i % Primes]));
    }
  }
  void spread(u8* sums, size_t lane, size_t stride, const u32* places, Slice from,
              size_t n) const override {
    Sum* const to = reinterpret_cast<Sum*>(sums) + lane * Primes;
    const Residue* const row = residues(from.row) + from.offset * Primes;
    for (size_t j = 0; j < n; ++j)
      for (size_t q = 0; q < Primes; ++q) to[places[j] * stride * Primes + q] = row[j * Primes + q];
  }
  Drained drain(u8* cell, unsigned lanes, unsigned first, u8* out) const override {
    const unsigned found = loops_.drain(moduli_, cell, lanes, first, out);
    return {bool(found & 1), bool(found & 2)};
  }
  // The sums of a lone row are drained as if they were the lanes of one cell.
  size_t collect(u8* cells, unsigned lanes, u32* columns, size_t n, u8* out) const override {
    if (lanes * Primes > 1) return Field::collect(cells, lanes, columns, n, out);
    constexpr unsigned width = 32;
    alignas(64) Sum cell[width] = {};
    alignas(64) Residue drained[width];
    size_t kept = 0;
    for (size_t first = 0; first < n; first += width) {
      const size_t count = std::min<size_t>(width, n - first);
      for (size_t j = 0; j < count; ++j)
        cell[j] = std::exchange(reinterpret_cast<Sum*>(cells)[columns[first + j]], 0);
      drain(reinterpret_cast<u8*>(cell), width, 0, reinterpret_cast<u8*>(drained));
      for (size_t j = 0; j < count; ++j) {
        columns[kept] = columns[first + j];
        residues(out)[kept] = drained[j];
        kept += drained[j] != 0;
      }
    }
    return kept;
  }
  void multiply_add(u8* cells, unsigned lanes, const u32* columns, size_t n, const Slice* rows,
                    unsigned k, const u8* factors) const override {
    const u8* starts[max_batch];
    for (unsigned i = 0; i < k; ++i)
      starts[i] = rows[i].row + rows[i].offset * sizeof(Residue) * Primes;
    loops_.multiply_add(moduli_, cells, lanes, columns, n, starts, k, factors);
  }
  bool clear_lead(u8* sums, size_t lead, const u32* columns, size_t n, Slice tail, u64* touched,
                  u8*) const override {
    const u8* const row = tail.row + tail.offset * sizeof(Residue) * Primes;
    return loops_.clear_lead(moduli_, sums, lead, columns, n, row, touched);
  }
  void add_multiple(u8* to, const u8* from, const u8* factor, size_t n) const override {
    loops_.add_multiple(moduli_, to, from, factor, n);
  }
  void add_combination(u8* to, const u8* rows, size_t stride, const u8* factors, size_t k,
                       size_t n) const override {
    Poller poller;
    for (size_t i = 0; i < k; i += 256, poller.step(32 * n))
      loops_.add_combination(moduli_, to, rows + i * stride, stride, factors + bytes(i),
                             std::min<size_t>(256, k - i), n);
  }
  void scale(u8* row, const u8* factor, size_t n) const override {
    loops_.scale(moduli_, row, factor, n);
  }
  void dot(u8* out, const u8* a, const u8* b, size_t n) const override {
    loops_.dot(moduli_, out, a, b, n);
  }
  void negated_inverse(u8* out, const u8* a) const override {
    for (size_t q = 0; q < Primes; ++q) {
      const i64 p = moduli_.p[q], inverse = inverse_modulo(residues(a)[q], p);
      if (Primes == 1 && !inverse && residues(a)[q])
        throw NotAUnit{{u64(std::gcd(p, i64{residues(a)[q]}))}};
      if (Primes > 1 && !inverse) throw VanishedPivot{};
      residues(out)[q] = Residue(-centred(inverse, p));
    }
  }

 private:
  static constexpr unsigned sum_bytes = sizeof(Sum) * Primes;

  static i64 centred(i64 r, i64 p) { return r > p / 2 ? r - p : r; }
  static Residue* residues(u8* row) { return reinterpret_cast<Residue*>(row); }
  static const Residue* residues(const u8* row) { return reinterpret_cast<const Residue*>(row); }

  const ModularLoops& loops_;
  Moduli moduli_{};
};

// The product of several prime fields. An element counts as nonzero if it is so modulo any prime,
// and inverting one that is not so modulo all throws VanishedPivot.
class ResidueRing : public NarrowField<i32, i64, primes_per_element> {
 public:
  ResidueRing(const u64* primes, const Loops& loops) : NarrowField(primes, loops.residues) {}
};

inline i64 inverse_modulo(i64 a, i64 p) {
  i32 r0 = i32(p), r1 = i32(a < 0 ? a + p : a);
  i64 t0 = 0, t1 = 1;
  while (r1) {
    const i32 quotient = r0 / r1;
    r0 = std::exchange(r1, r0 - quotient * r1);
    t0 = std::exchange(t1, t0 - quotient * t1);
  }
  return r0 != 1 ? 0 : t0 < 0 ? t0 + p : t0;
}

}  // namespace ssg
