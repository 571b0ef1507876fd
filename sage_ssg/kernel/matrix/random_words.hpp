// The source of every random choice in the matrices.
#pragma once

#include "base/types.hpp"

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

}  // namespace ssg
