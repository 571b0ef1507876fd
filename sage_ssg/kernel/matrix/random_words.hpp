// The source of every random choice in the matrices.
#pragma once

#include <cmath>

#include "fields/field.hpp"

namespace ssg {

// SplitMix64. Unlike the Mersenne twister it is not linear over GF(2), where it is used too.
class RandomWords {
 public:
  explicit RandomWords(u64 seed) : state_(seed) {}

  u64 operator()() {
    u64 word = state_ += 0x9E3779B97F4A7C15;
    word = (word ^ word >> 30) * 0xBF58476D1CE4E5B9;
    word = (word ^ word >> 27) * 0x94D049BB133111EB;
    return word ^ word >> 31;
  }

 private:
  u64 state_;
};

// Writes n random elements of a field that has random digits. `words` is room that may be reused.
inline void draw_elements(const Field& field, RandomWords& random, u8* out, size_t n,
                          Vec<u64>& words) {
  if (field.packed()) {
    for (size_t b = 0; b < field.bytes(n); b += 8) store_word(out + b, random());
    return;
  }
  const Field::Digits digits = field.random_digits;
  words.resize(n * field.limbs);
  for (size_t l = 0; l < n; ++l)
    for (size_t d = 0; d < digits.count; ++d)
      words[l * field.limbs + d] = u64(u128{random()} * digits.bound >> 64);
  field.read(out, words.data(), n);
}

// So many such elements hit given values with a probability of at most 2^-bits.
inline size_t draws_for(const Field& field, double bits) {
  const auto [bound, count, fields] = field.random_digits;
  return size_t(std::ceil(bits / (double(count / fields) * std::log2(double(bound)))));
}

}  // namespace ssg
