#include "fields/word.hpp"

namespace ssg {
namespace {

// In a lone row, L ends like S and H is S / 2^44, rounded down. What S and a product have beyond
// 2^96 is folded back as they are added, so S stays below 2^98.
u128 exact_sum(const u64* sum) { return u128{sum[1]} << 44 | sum[0]; }

void set_sum(u64* sum, u128 value) { sum[0] = u64(value), sum[1] = u64(value >> 44); }

}  // namespace

WordField::WordField(u64 p, const Loops& loops)
    : ScalarField(WordArithmetic(p), 8, 32, 2), loops_(loops.words) {
  const unsigned shift = unsigned(__builtin_clzll(p));
  const u64 scaled = p << shift;
  modulus_ = {scaled, shift, u64((u128{1} << 96) % scaled), 1 / double(scaled)};
}

void WordField::spread(u8* sums, size_t lane, size_t stride, const u32* places, Slice from,
                       size_t n) const {
  const unsigned shift = modulus_.shift;
  const u64 mask = loops_.low_mask;
  for (size_t j = 0; j < n; ++j) {
    u64* const sum = at(sums, 2 * (places[j] * stride + lane));
    const u64 value = *at(from.row, from.offset + j) << shift;
    sum[0] = value & mask, sum[1] = value >> 44;
  }
}

Drained WordField::drain(u8* cell, unsigned lanes, unsigned first, u8* out) const {
  if (lanes > 1) {
    const unsigned found = loops_.drain(modulus_, cell, lanes, first, out);
    return {bool(found & 1), bool(found & 2)};
  }
  const u64 value = a_.remainder(exact_sum(at(cell, 0)) >> modulus_.shift);
  const u64 stays = first ? value : 0;
  set_sum(at(cell, 0), stays << modulus_.shift);
  *at(out, 0) = value - stays;
  return {value != stays, stays != 0};
}

void WordField::multiply_add(u8* cells, unsigned lanes, const u32* columns, size_t n,
                             const Slice* rows, unsigned k, const u8* factors) const {
  const u8* starts[max_batch];
  for (unsigned i = 0; i < k; ++i) starts[i] = rows[i].row + 8 * rows[i].offset;
  if (lanes > 1) return loops_.multiply_add(modulus_, cells, lanes, columns, n, starts, k, factors);
  constexpr u128 kept = (u128{1} << 96) - 1;
  const u64 fold = modulus_.fold;
  for (unsigned i = 0; i < k; ++i) {
    const u64 factor = *at(factors, i) << modulus_.shift;
    for (size_t j = 0; j < n; ++j) {
      u64* const sum = at(cells, 2 * size_t{columns[j]});
      const u128 old = exact_sum(sum), product = u128{factor} * *at(starts[i], j);
      set_sum(sum,
              (old & kept) + (product & kept) + u128{u64(old >> 96) + u64(product >> 96)} * fold);
    }
  }
}

}  // namespace ssg
