// Moving field elements about. It depends on their width alone, since zero is all zero bits.
#pragma once

#include <cstring>

#include "base/memory.hpp"

namespace ssg {

// The elements of a row from the given one on.
struct Slice {
  const u8* row;
  size_t offset = 0;
};

inline u64 load_word(const u8* bytes) {
  u64 word;
  std::memcpy(&word, bytes, sizeof word);
  return word;
}

inline void store_word(u8* bytes, u64 word) { std::memcpy(bytes, &word, sizeof word); }

// At least 57 bits of a packed row, from the given one on.
inline u64 load_bits(const u8* row, size_t bit) { return load_word(row + bit / 8) >> bit % 8; }

// Calls visit(i) for each set bit of the first `words` words.
template <class Visit>
void for_each_bit(const u64* bits, size_t words, Visit&& visit) {
  for (size_t w = 0; w < words; ++w)
    for (u64 rest = bits[w]; rest; rest &= rest - 1) visit(64 * w + size_t(__builtin_ctzll(rest)));
}

class Storage {
 public:
  // An element has one bit, or whole bytes. A lone element is a row of length one.
  explicit Storage(size_t element_bits) : bits_(element_bits) {}

  bool packed() const { return bits_ == 1; }
  // Of n elements. Packed rows take whole words.
  size_t bytes(size_t n) const { return packed() ? (n + 63) / 64 * 8 : n * (bits_ / 8); }
  Buffer row(size_t n) const { return Buffer(bytes(n)); }

  bool is_zero(const u8* row, size_t i = 0) const;
  // to[i] = from[j].
  void copy(u8* to, size_t i, const u8* from, size_t j) const;
  void clear(u8* row, size_t i) const;
  // The position of the first nonzero element, or n.
  size_t first_nonzero(const u8* row, size_t n) const;
  // Overwrites the (n + 63) / 64 words of `bits`.
  void mark_nonzero(u64* bits, const u8* row, size_t n) const;
  // to[j] = from[places[j]], for j below n.
  void gather(u8* to, const u8* from, const u32* places, size_t n) const;
  // Turns n cells of `lanes` elements into `rows` zeroed rows of n, which lie `stride` bytes apart.
  void transpose(u8* to, size_t stride, size_t rows, const u8* cells, size_t lanes, size_t n) const;

 private:
  size_t bits_;
};

}  // namespace ssg
