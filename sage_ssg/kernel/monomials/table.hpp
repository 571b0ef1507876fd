// Numbers distinct monomials (or any keys of words) in the order of their arrival.
#pragma once

#include <atomic>
#include <bit>

#include "monomials/monoid.hpp"

namespace ssg {

class MonomialTable {
 public:
  explicit MonomialTable(size_t words) : words_(words) { reserve(16); }

  size_t size() const { return size_.load(std::memory_order_relaxed); }
  size_t room() const { return capacity_ - std::min(capacity_, size()); }
  Monomial operator[](size_t i) const { return key(i + first); }

  // Makes room for n more. It moves the monomials.
  void reserve(size_t n) {
    if (n <= room()) return;
    size_t capacity = std::max<size_t>(capacity_ * (capacity_ < (1 << 12) ? 4 : 2), 32);
    while (capacity < size() + n) capacity *= 2;
    if (capacity > none / 4) throw std::bad_alloc();
    const size_t key_bytes = words_ * sizeof(Word);
    Buffer keys((capacity + first) * key_bytes), slots(spread * capacity * sizeof(u32));
    std::memset(keys.data(), 0xFF, first * key_bytes);
    if (size()) std::memcpy(keys.data() + first * key_bytes, key(first), size() * key_bytes);
    keys_ = std::move(keys);
    slots_ = std::move(slots);
    capacity_ = capacity;
    shift_ = u8(64 - __builtin_ctzll(spread * capacity));
    Poller poller;
    unrolled(words_, [&](auto words) {
      for (u32 slot = first; slot < size() + first; ++slot, poller.step(10)) {
        size_t at = home(words, [&](size_t w) { return key(slot)[w]; });
        while (this->slots()[at]) at = next(at);
        this->slots()[at] = slot;
      }
    });
  }

  u32 insert(Monomial m) {
    reserve(1);
    return insert(words_, [&](size_t w) { return m[w]; });
  }

  // The number of the monomial whose words are word(0), word(1), ... There must be room. Threads
  // may call it together if they say so.
  template <bool Shared = false, class Count, class WordAt>
  u32 insert(Count words, WordAt word) {
    for (size_t at = home(words, word);; at = next(at)) {
      u32* const place = slots() + at;
      u32 slot = __atomic_load_n(place, __ATOMIC_ACQUIRE);
      if (!slot && (!Shared || __atomic_compare_exchange_n(place, &slot, busy, false,
                                                           __ATOMIC_ACQUIRE, __ATOMIC_ACQUIRE))) {
        const size_t number = Shared ? size_.fetch_add(1, std::memory_order_relaxed) : size();
        if (!Shared) size_.store(number + 1, std::memory_order_relaxed);
        for (size_t w = 0; w < words; ++w) key(number + first)[w] = word(w);
        __atomic_store_n(place, u32(number + first), __ATOMIC_RELEASE);
        return u32(number);
      }
      while (Shared && slot == busy) slot = __atomic_load_n(place, __ATOMIC_ACQUIRE);
      if (holds(key(slot), words, word)) return slot - first;
    }
  }

  // numbers[j] = insert(factor times the j-th of n monomials). Returns the union of the bits of
  // those products that may be new. Nearly all are there already, in their first slot.
  template <bool Shared, class Count>
  Word insert_products(Count words, Monomial factor, Monomial items, u32* numbers, size_t n) {
    const u32* const table = slots();
    const Word* const keys = key(0);
    Word seen = 0;
#pragma GCC unroll 2
    for (size_t j = 0; j < n; ++j) {
      const auto product = [=](size_t w) { return items[j * words + w] + factor[w]; };
      const u32* const place = table + home(words, product);
      const u32 slot = Shared ? __atomic_load_n(place, __ATOMIC_ACQUIRE) : *place;
      if (holds(keys + slot * words, words, product)) [[likely]] {
        numbers[j] = slot - first;
        continue;
      }
      for (size_t w = 0; w < words; ++w) seen |= product(w);
      numbers[j] = insert<Shared>(words, product);
    }
    return seen;
  }

  // Forgets all, and keeps the room.
  void clear() {
    std::fill_n(slots(), spread * capacity_, 0);
    size_ = 0;
  }

  u32 find(Monomial m) const {
    const auto word = [&](size_t w) { return m[w]; };
    for (size_t at = home(words_, word); slots()[at]; at = next(at))
      if (holds(key(slots()[at]), words_, word)) return slots()[at] - first;
    return none;
  }

 private:
  // A slot is empty, or another thread is still writing it, or it holds a number plus `first`.
  // The keys of the former two have all bits set, which no product of monomials has.
  static constexpr u32 busy = 1, first = 2;
  static constexpr size_t spread = 4;  // slots for each monomial that there is room for

  template <class Count, class WordAt>
  size_t home(Count words, WordAt word) const {
    u64 sum = 0;
    for (size_t w = 0; w < words; ++w) sum = (std::rotl(sum, 32) + word(w)) * 0x9E3779B97F4A7C15;
    return sum >> shift_;
  }
  size_t next(size_t at) const { return (at + 1) & (spread * capacity_ - 1); }

  template <class Count, class WordAt>
  static bool holds(const Word* key, Count words, WordAt word) {
    Word difference = 0;
    for (size_t w = 0; w < words; ++w) difference |= key[w] ^ word(w);
    return !difference;
  }

  u32* slots() const { return reinterpret_cast<u32*>(const_cast<u8*>(slots_.data())); }
  Word* key(size_t slot) const {
    return reinterpret_cast<Word*>(const_cast<u8*>(keys_.data())) + slot * words_;
  }

  size_t words_, capacity_ = 0;
  u8 shift_ = 0;
  Buffer keys_, slots_;
  // The counter has a cache line to itself. An aligned type would make its owners slow to allocate.
  [[maybe_unused]] u8 before_[56];
  std::atomic<size_t> size_{0};
  [[maybe_unused]] u8 after_[56];
};

}  // namespace ssg
