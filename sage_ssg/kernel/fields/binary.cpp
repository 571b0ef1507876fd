#include "fields/binary.hpp"

namespace ssg {
namespace {

// The first min(n, 56) bits of a slice.
u64 take_bits(Slice slice, size_t first, size_t n) {
  return load_bits(slice.row, slice.offset + first) & ((u64{1} << std::min<size_t>(n, 56)) - 1);
}

// Bit j of byte i becomes bit i of byte j.
u64 transpose_bytes(u64 x) {
  u64 t = (x ^ x >> 7) & 0x00AA00AA00AA00AA;
  x ^= t ^ t << 7;
  t = (x ^ x >> 14) & 0x0000CCCC0000CCCC;
  x ^= t ^ t << 14;
  t = (x ^ x >> 28) & 0x00000000F0F0F0F0;
  return x ^ t ^ t << 28;
}

}  // namespace

void BinaryField::read(u8* row, const u64* words, size_t n) const {
  std::memset(row, 0, bytes(n));
  for (size_t j = 0; j < n; ++j) row[j / 8] |= u8(words[j] << j % 8);
}

void BinaryField::write(u64* words, const u8* row, size_t n) const {
  for (size_t j = 0; j < n; ++j) words[j] = row[j / 8] >> j % 8 & 1;
}

void BinaryField::spread(u8* sums, size_t lane, size_t stride, const u32* places, Slice from,
                         size_t n) const {
  for (size_t j = 0; j < n; j += 56) {
    const u64 bits = take_bits(from, j, n - j);
    for_each_bit(&bits, 1, [&](size_t i) {
      const size_t place = places[j + i] * stride + lane;
      sums[place / 8] ^= u8(1 << place % 8);
    });
  }
}

Drained BinaryField::drain(u8* cell, unsigned, unsigned first, u8* out) const {
  u64 taken = 0, left = 0;
  for (unsigned lane = 0; lane < width; lane += 64) {
    const u64 word = load_word(cell + lane / 8);
    const u64 stays = first <= lane        ? 0
                      : first >= lane + 64 ? word
                                           : word & ((u64{1} << (first - lane)) - 1);
    store_word(cell + lane / 8, stays);
    store_word(out + lane / 8, word ^ stays);
    taken |= word ^ stays;
    left |= stays;
  }
  return {taken != 0, left != 0};
}

// The method of the four Russians: every sum of a few rows' factors is put in a table, and a
// column picks its entry by those rows' bits.
void BinaryField::multiply_add(u8* cells, unsigned, const u32* columns, size_t n, const Slice* rows,
                               unsigned k, const u8* factors) const {
  alignas(64) u8 tables[4 * 256 * cell_bytes];
  const unsigned depth = n < 32 ? 2 : n < 512 ? 4 : 8;
  for (unsigned first = 0; first < k; first += 4 * depth) {
    const unsigned count = std::min(4u, (k - first + depth - 1) / depth);
    for (unsigned i = first; i < std::min(k, first + 4 * depth); ++i) {
      u8* const table = tables + (i - first) / depth * 256 * cell_bytes;
      const size_t filled = cell_bytes << (i - first) % depth;
      if (filled == cell_bytes) std::memset(table, 0, cell_bytes);
      u64 factor[cell_bytes / 8];
      std::memcpy(factor, factors + i * cell_bytes, cell_bytes);
      for (size_t entry = 0; entry < filled; entry += cell_bytes)
        for (size_t w = 0; w < cell_bytes / 8; ++w)
          store_word(table + filled + entry + 8 * w, load_word(table + entry + 8 * w) ^ factor[w]);
    }
    for (size_t j = 0; j < n; j += 56) {
      u8 choices[4][56];
      for (unsigned t = 0; t < count; ++t) {
        const unsigned row = first + t * depth, height = std::min(depth, k - row);
        u8 square[7][8] = {};
        for (unsigned i = 0; i < height; ++i) {
          const u64 bits = load_bits(rows[row + i].row, rows[row + i].offset + j);
          for (unsigned b = 0; b < 7; ++b) square[b][i] = u8(bits >> 8 * b);
        }
        for (unsigned b = 0; b < 7; ++b)
          store_word(choices[t] + 8 * b, transpose_bytes(load_word(square[b])));
      }
      loops_.xor_chosen(cells, columns + j, std::min<size_t>(56, n - j), choices, tables, count);
    }
  }
}

void BinaryField::add_multiple(u8* to, const u8* from, const u8* factor, size_t n) const {
  if (*factor & 1) loops_.xor_row(to, from, bytes(n));
}

void BinaryField::scale(u8* row, const u8* factor, size_t n) const {
  if (!(*factor & 1)) std::memset(row, 0, bytes(n));
}

void BinaryField::dot_from(u8* out, Slice a, const u8* b, size_t n) const {
  u64 sum = 0;
  for (size_t j = 0; j < n; j += 56) sum ^= take_bits(a, j, n - j) & load_bits(b, j);
  *out = u8(__builtin_parityll(sum));
}

}  // namespace ssg
