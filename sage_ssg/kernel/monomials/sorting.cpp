#include "monomials/sorting.hpp"

#include <span>

namespace ssg {
namespace {

constexpr size_t few = 256;  // for which comparisons are cheaper than counting
constexpr unsigned digit_bits = 11;

// Neighbouring bits of a word, in which the monomials differ.
struct Stretch {
  size_t word;
  unsigned shift, bits;
};

// The most significant ones, with at most `room` bits in all.
Vec<Stretch> telling_bits(const Monoid& monoid, Monomial first, size_t count, unsigned room) {
  Vec<Word> differences(monoid.words());
  Poller poller;
  for (size_t i = 1; i < count; ++i, poller.step(monoid.words()))
    for (size_t w = 0; w < monoid.words(); ++w)
      differences[w] |= first[i * monoid.words() + w] ^ first[w];
  Vec<Stretch> stretches;
  for (size_t w = 0; w < monoid.words(); ++w) {
    for (Word rest = differences[w]; rest && room;) {
      const unsigned above = unsigned(std::countl_zero(rest));
      const unsigned bits = std::min(room, unsigned(std::countl_one(rest << above)));
      const unsigned shift = 64 - above - bits;
      stretches.push_back({w, shift, bits});
      rest &= (Word{1} << shift) - 1;
      room -= bits;
    }
  }
  return stretches;
}

// Sorts by the bits from `low` to below `high`, digit by digit from the least significant.
void sort_by_digits(Vec<u64>& keys, unsigned low, unsigned high) {
  Vec<u64> moved(keys.size());
  Poller poller;
  for (unsigned shift = low; shift < high; shift += digit_bits, keys.swap(moved)) {
    const auto digit = [=](u64 key) { return key >> shift & ((1 << digit_bits) - 1); };
    u32 places[1 << digit_bits] = {};
    for (const u64 key : keys) ++places[digit(key)];
    for (u32 sum = 0; u32& place : places) sum += std::exchange(place, sum);
    for (const u64 key : keys) moved[places[digit(key)]++] = key, poller.step(4);
  }
}

}  // namespace

// A key holds the telling bits above the monomial's number. Only equal keys need comparisons.
Vec<u32> descending(const Monoid& monoid, Monomial first, size_t count) {
  const auto at = [=, words = monoid.words()](size_t i) { return first + i * words; };
  const auto greater = [&](u32 a, u32 b) { return monoid.less(at(b), at(a)); };
  if (count < 16) return sorted_indices(count, greater);

  const unsigned low = unsigned(std::bit_width(count));
  const Vec<Stretch> stretches = telling_bits(monoid, first, count, 64 - low);
  unsigned high = low;
  for (const Stretch& stretch : stretches) high += stretch.bits;
  Vec<u64> keys(count);
  constexpr size_t block = 512;
  parallel_each((count + block - 1) / block, block * stretches.size(), [&](size_t b) {
    const size_t begin = b * block, size = std::min(block, count - begin), words = monoid.words();
    u64* __restrict const own = &keys[begin];
    u64 column[block];
    size_t last = none;
    for (const auto [word, shift, bits] : stretches) {
      if (std::exchange(last, word) != word)
        for (size_t i = 0; i < size; ++i)
          column[i] = ~(at(begin)[i * words + word] ^ monoid.flip(word));
      for (size_t i = 0; i < size; ++i)
        own[i] = own[i] << bits | (column[i] >> shift & ((u64{1} << bits) - 1));
    }
    for (size_t i = 0; i < size; ++i) own[i] = own[i] << low | (begin + i);
  });
  count < few ? std::sort(keys.begin(), keys.end()) : sort_by_digits(keys, low, high);

  Vec<u32> numbers(count);
  for (size_t i = 0; i < count; ++i) numbers[i] = u32(keys[i] & ((u64{1} << low) - 1));
  Poller poller;
  for (size_t begin = 0, end = 1; end <= count; ++end) {
    if (end < count && keys[end] >> low == keys[begin] >> low) continue;
    if (end - begin > 1) sort(std::span(numbers).subspan(begin, end - begin), greater);
    poller.step(10 * (end - std::exchange(begin, end)));
  }
  return numbers;
}

}  // namespace ssg
