#include "fields/word.hpp"

namespace ssg {
namespace {

constexpr size_t group = 8;  // lanes whose digits lie together

// Where the lowest digit of the i-th sum lies.
size_t place_of(size_t i) { return i / group * 4 * group + i % group; }

void split(u64* digits, u64 value) {
  digits[0] = value & 0x3FFFFF;
  digits[group] = value >> 22 & 0x3FFFFF;
  digits[2 * group] = value >> 44;
}

}  // namespace

void WordField::spread(u8* sums, size_t lane, size_t stride, const u32* places, Slice from,
                       size_t n) const {
  for (size_t j = 0; j < n; ++j)
    split(at(sums, place_of(places[j] * stride + lane)), *at(from.row, from.offset + j));
}

Drained WordField::drain(u8* cell, unsigned lanes, unsigned first, u8* out) const {
  u64 taken = 0, left = 0;
  for (unsigned l = 0; l < lanes; ++l) {
    u64* const d = at(cell, place_of(l));
    u64 sum[3] = {d[0] | d[group] << 22 | d[2 * group] << 44,
                  d[2 * group] >> 20 | d[3 * group] << 2};
    u64 value;
    a_.reduce(&value, sum);
    const u64 stays = l < first ? value : 0;
    split(d, stays);
    d[3 * group] = 0;
    left |= stays;
    taken |= *at(out, l) = value - stays;
  }
  return {taken != 0, left != 0};
}

void WordField::multiply_add(u8* cells, unsigned lanes, const u32* columns, size_t n,
                             const Slice* rows, unsigned k, const u8* factors) const {
  alignas(64) u64 digits[2 * max_batch * 6 * group];
  const u8* starts[max_batch];
  for (unsigned i = 0; i < k; ++i) {
    starts[i] = rows[i].row + 8 * rows[i].offset;
    for (unsigned l = 0; l < lanes; ++l) {
      const u64 factor = *at(factors, i * lanes + l);
      u64* const to = digits + (l / group * k + i) * 6 * group + l % group;
      split(to, factor);
      split(to + 3 * group, a_.remainder(u128{factor} << 32));
    }
  }
  loops_.word_multiply_add(at(cells, 0), lanes, columns, n, starts, k, digits);
}

}  // namespace ssg
