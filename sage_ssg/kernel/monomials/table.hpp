// Numbers distinct monomials (or any keys of words) in the order of their arrival.
#pragma once

#include <atomic>
#include <span>

#include "monomials/monoid.hpp"

namespace ssg {

class MonomialTable {
 public:
  explicit MonomialTable(size_t words) : words_(words), multipliers_(words) {
    Word state = 0x9E3779B97F4A7C15;
    for (Word& multiplier : multipliers_) {
      state = (state ^ state >> 31) * 0xD6E8FEB86659FD93 + 0x2545F4914F6CDD1D;
      multiplier = state | 1;
    }
    reserve(16);
  }

  size_t size() const { return size_.load(std::memory_order_relaxed); }
  size_t room() const { return capacity_ - std::min(capacity_, size()); }
  Monomial operator[](size_t i) const { return keys() + i * words_; }

  // Makes room for n more. It moves the monomials.
  void reserve(size_t n) {
    if (n <= room()) return;
    size_t capacity = std::max<size_t>(capacity_ * (capacity_ < (1 << 16) ? 4 : 2), 32);
    while (capacity < size() + n) capacity *= 2;
    if (capacity > none / 4) throw std::bad_alloc();
    Buffer moved(capacity * words_ * sizeof(Word)), old(2 * capacity * sizeof(u64));
    if (size()) std::memcpy(moved.data(), keys(), size() * words_ * sizeof(Word));
    keys_ = std::move(moved);
    std::swap(old, slots_);
    const size_t old_slots = 2 * std::exchange(capacity_, capacity);
    shift_ = 64 - unsigned(__builtin_ctzll(2 * capacity));
    Pace pace;
    for (size_t i = 0; i < old_slots; ++i, pace.step(4)) {
      const u64 slot = reinterpret_cast<const u64*>(old.data())[i];
      if (!slot) continue;
      size_t at = slot >> shift_;
      while (slots()[at]) at = (at + 1) & (2 * capacity - 1);
      slots()[at] = slot;
    }
  }

  u32 insert(Monomial m) {
    reserve(1);
    return insert(words_, [&](size_t w) { return m[w]; });
  }

  // The number of the monomial whose words are word(0), word(1), ... There must be room. Threads
  // may call it together if they say so.
  template <bool Shared = false, class Count, class WordAt>
  u32 insert(Count words, WordAt word) {
    const u64 tag = hash(words, word);
    for (size_t at = tag >> shift_;; at = (at + 1) & (2 * capacity_ - 1)) {
      u64* const place = slots() + at;
      u64 slot = __atomic_load_n(place, __ATOMIC_ACQUIRE);
      if (!slot && (!Shared || __atomic_compare_exchange_n(place, &slot, tag | none, false,
                                                           __ATOMIC_ACQUIRE, __ATOMIC_ACQUIRE))) {
        const size_t number = Shared ? size_.fetch_add(1, std::memory_order_relaxed) : size();
        if (!Shared) size_.store(number + 1, std::memory_order_relaxed);
        for (size_t w = 0; w < words; ++w) keys()[number * words + w] = word(w);
        __atomic_store_n(place, tag | (number + 1), __ATOMIC_RELEASE);
        return u32(number);
      }
      if ((slot ^ tag) >> 32) continue;
      while (Shared && u32(slot) == none) slot = __atomic_load_n(place, __ATOMIC_ACQUIRE);
      if (holds(u32(slot) - 1, words, word)) return u32(slot) - 1;
    }
  }

  // numbers[j] = insert(factor times the j-th of n monomials), in a table that is not empty.
  // Returns the union of the bits of those products that may be new.
  //
  // Nearly all are there already, in their first or second slot. These are found in stages that
  // have no branches, so that the cache misses of many overlap.
  template <bool Shared, class Count>
  Word insert_products(Count words, Monomial factor, Monomial items, u32* numbers, size_t n) {
    constexpr size_t block = 64;
    const u64* const table = slots();
    const size_t mask = 2 * capacity_ - 1;
    Word seen = 0;
    for (size_t first = 0; first < n; first += block, items += block * words, numbers += block) {
      const size_t count = std::min(block, n - first);
      const auto product = [&](size_t j) {
        return [=](size_t w) { return items[j * words + w] + factor[w]; };
      };
      u64 tags[block];
      for (size_t j = 0; j < count; ++j) {
        tags[j] = hash(words, product(j));
        __builtin_prefetch(table + (tags[j] >> shift_));
      }
      for (size_t j = 0; j < count; ++j) {
        size_t at = tags[j] >> shift_;
        at += (__atomic_load_n(table + at, __ATOMIC_RELAXED) ^ tags[j]) >> 32 != 0;
        const u32 number = u32(__atomic_load_n(table + (at & mask), __ATOMIC_ACQUIRE)) - 1;
        numbers[j] = number & -u32{number < none - 1};
        __builtin_prefetch(keys() + numbers[j] * words);
      }
      u32 missed[block], misses = 0;
      for (u32 j = 0; j < count; ++j) {
        missed[misses] = j;
        misses += !holds(numbers[j], words, product(j));
      }
      for (const u32 j : std::span(missed, misses)) {
        for (size_t w = 0; w < words; ++w) seen |= product(j)(w);
        numbers[j] = insert<Shared>(words, product(j));
      }
    }
    return seen;
  }

  u32 find(Monomial m) const {
    const auto word = [&](size_t w) { return m[w]; };
    const u64 tag = hash(words_, word);
    for (size_t at = tag >> shift_;; at = (at + 1) & (2 * capacity_ - 1)) {
      const u64 slot = slots()[at];
      if (!slot) return none;
      if (!((slot ^ tag) >> 32) && holds(u32(slot) - 1, words_, word)) return u32(slot) - 1;
    }
  }

 private:
  // A slot holds the upper half of the hash, and the monomial's number plus one; `none` there
  // means that another thread is still writing it.
  template <class Count, class WordAt>
  u64 hash(Count words, WordAt word) const {
    u64 sum = 0;
    for (size_t w = 0; w < words; ++w) sum += (word(w) ^ word(w) >> 29) * multipliers_[w];
    return sum >> 32 << 32;
  }

  template <class Count, class WordAt>
  bool holds(size_t number, Count words, WordAt word) const {
    Word difference = 0;
    for (size_t w = 0; w < words; ++w) difference |= keys()[number * words + w] ^ word(w);
    return !difference;
  }

  u64* slots() const { return reinterpret_cast<u64*>(const_cast<u8*>(slots_.data())); }
  Word* keys() const { return reinterpret_cast<Word*>(const_cast<u8*>(keys_.data())); }

  size_t words_, capacity_ = 0;
  unsigned shift_ = 0;
  std::vector<Word> multipliers_;
  Buffer keys_, slots_;
  alignas(64) std::atomic<size_t> size_{0};
};

}  // namespace ssg
