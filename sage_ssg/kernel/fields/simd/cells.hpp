// The loops of the search through all points. See vectors.hpp for how it is included.
#pragma once

#include "fields/simd/vectors.hpp"

namespace ssg {
namespace {

using Bytes = u8 __attribute__((vector_size(vector_bytes)));

void add_cells(u8* cells, const u32* pairs, size_t n, size_t bytes, u8 p) {
  for (size_t j = 0; j < n; ++j) {
    u8 *const to = cells + pairs[2 * j] * bytes, *const from = cells + pairs[2 * j + 1] * bytes;
    if (p == 2) {
#pragma GCC unroll 4
      for (size_t b = 0; b < bytes; b += vector_bytes)
        store(to + b, load<Bytes>(to + b) ^ load<Bytes>(from + b));
      continue;
    }
#pragma GCC unroll 4
    for (size_t b = 0; b < bytes; b += vector_bytes) {
      const Bytes sum = load<Bytes>(to + b) + load<Bytes>(from + b), less = sum - p;
      store(to + b, less < sum ? less : sum);
    }
  }
}

bool has_zero_lane(u8* any, const u8* cell, size_t planes, size_t bytes, bool in_bits) {
  Words zeros = {};
  for (size_t b = 0; b < bytes; b += vector_bytes) {
    Bytes sum = {};
#pragma GCC unroll 4
    for (size_t i = 0; i < planes; ++i) sum |= load<Bytes>(cell + i * bytes + b);
    store(any + b, sum);
    zeros |= in_bits ? Words(~sum) : Words(sum == 0);
  }
  u64 found = 0;
  for (size_t i = 0; i < vector_bytes / 8; ++i) found |= zeros[i];
  return found;
}

}  // namespace
}  // namespace ssg
