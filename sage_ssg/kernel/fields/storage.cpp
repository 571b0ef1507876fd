#include "fields/storage.hpp"

#include "base/unrolled.hpp"

namespace ssg {
namespace {

template <class Width>
bool nonzero(const u8* element, Width width) {
  u64 any = 0;
  size_t i = 0;
  for (; i + 8 <= width; i += 8) any |= load_word(element + i);
  u64 rest = 0;
  std::memcpy(&rest, element + i, width % 8);
  return any | rest;
}

bool bit(const u8* row, size_t i) { return row[i / 8] >> i % 8 & 1; }

void transpose_bits(u64 (&square)[64]) {
  u64 mask = 0xFFFFFFFF;
  for (unsigned half = 32; half; half /= 2, mask ^= mask << half) {
    for (unsigned i = 0; i < 64; i = (i + half + 1) & ~half) {
      const u64 swapped = (square[i] >> half ^ square[i + half]) & mask;
      square[i] ^= swapped << half;
      square[i + half] ^= swapped;
    }
  }
}

}  // namespace

bool Storage::is_zero(const u8* row, size_t i) const {
  if (packed()) return !bit(row, i);
  return with_width(bits_ / 8, [&](auto width) { return !nonzero(row + i * width, width); });
}

void Storage::copy(u8* to, size_t i, const u8* from, size_t j) const {
  if (packed()) {
    to[i / 8] = u8((to[i / 8] & ~(1 << i % 8)) | bit(from, j) << i % 8);
    return;
  }
  with_width(bits_ / 8, [&](auto width) { std::memmove(to + i * width, from + j * width, width); });
}

void Storage::clear(u8* row, size_t i) const {
  if (packed()) {
    row[i / 8] &= u8(~(1 << i % 8));
  } else {
    std::memset(row + bytes(i), 0, bytes(1));
  }
}

size_t Storage::first_nonzero(const u8* row, size_t n) const {
  const size_t size = bytes(n);
  size_t i = 0;
  while (i + 8 <= size && !load_word(row + i)) i += 8;
  while (i < size && !row[i]) ++i;
  return i == size ? n : std::min(n, (8 * i + size_t(__builtin_ctz(row[i]))) / bits_);
}

void Storage::mark_nonzero(u64* bits, const u8* row, size_t n) const {
  if (packed()) {
    std::memcpy(bits, row, bytes(n));
    if (n % 64) bits[n / 64] &= (u64{1} << n % 64) - 1;
    return;
  }
  with_width(bits_ / 8, [&](auto width) {
    for (size_t first = 0; first < n; first += 64) {
      u8 flags[64] = {};
      const size_t count = std::min<size_t>(64, n - first);
      for (size_t j = 0; j < count; ++j) flags[j] = nonzero(row + (first + j) * width, width);
      u64 word = 0;
      // The product gathers the lowest bits of eight bytes in the highest byte.
      for (size_t j = 0; j < 64; j += 8)
        word |= (load_word(flags + j) * 0x0102040810204080 >> 56) << j;
      bits[first / 64] = word;
    }
  });
}

void Storage::gather(u8* to, const u8* from, const u32* places, size_t n) const {
  if (!packed()) {
    return with_width(bits_ / 8, [=](auto width) {
      for (size_t j = 0; j < n; ++j) std::memcpy(to + j * width, from + places[j] * width, width);
    });
  }
  for (size_t first = 0; first < n; first += 64) {
    const size_t end = std::min(n, first + 64);
    u64 word = 0;
    for (size_t j = first; j < end;) {
      // Places mostly come in runs, which move several bits at once.
      u32 gaps = end - j < 16;
      if (!gaps)
        for (u32 i = 1; i < 16; ++i) gaps |= places[j + i] ^ (places[j] + i);
      word |= (load_bits(from, places[j]) & (gaps ? 1 : 0xFFFF)) << (j - first);
      j += gaps ? 1 : 16;
    }
    store_word(to + first / 8, word);
  }
}

void Storage::transpose(u8* to, size_t stride, size_t rows, const u8* cells, size_t lanes,
                        size_t n) const {
  for (size_t first = 0; first < n; first += 64) {
    const size_t count = std::min<size_t>(64, n - first);
    if (!packed()) {
      with_width(bits_ / 8, [=](auto width) {
        for (size_t i = 0; i < rows; ++i)
          for (size_t j = first; j < first + count; ++j)
            std::memcpy(to + i * stride + j * width, cells + (j * lanes + i) * width, width);
      });
      continue;
    }
    for (size_t lane = 0; lane < rows; lane += 64) {
      u64 square[64] = {};
      for (size_t j = 0; j < count; ++j)
        square[j] = load_word(cells + ((first + j) * lanes + lane) / 8);
      transpose_bits(square);
      for (size_t i = 0; i < 64 && lane + i < rows; ++i)
        store_word(to + (lane + i) * stride + first / 8, square[i]);
    }
  }
}

}  // namespace ssg
