// Containers whose memory counts against the run's limit.
#pragma once

#include <algorithm>
#include <cstring>
#include <map>
#include <memory>
#include <utility>
#include <vector>

#include "base/run.hpp"

namespace ssg {

void* allocate_anew(size_t bytes, bool zeroed);
void release_for_good(void* block, size_t bytes) noexcept;

// A tiny basis takes a thousand blocks, nearly all of them spare ones.
inline void* allocate(size_t bytes, bool zeroed) {
  SpareBlocks* const spare = Run::spare_blocks();
  void* const block = spare ? spare->take(bytes) : nullptr;
  if (!block) return allocate_anew(bytes, zeroed);
  return zeroed ? std::memset(block, 0, bytes) : block;
}

inline void release(void* block, size_t bytes) noexcept {
  SpareBlocks* const spare = Run::spare_blocks();
  if (!spare || !spare->keep(block, bytes)) release_for_good(block, bytes);
}

template <class T>
struct Counted {
  using value_type = T;
  Counted() = default;
  template <class U>
  Counted(const Counted<U>&) {}
  T* allocate(size_t n) { return static_cast<T*>(ssg::allocate(n * sizeof(T), false)); }
  void deallocate(T* block, size_t n) noexcept { release(block, n * sizeof(T)); }
  bool operator==(const Counted&) const = default;
};

template <class T>
using Vec = std::vector<T, Counted<T>>;
template <class Key, class Value>
using Map = std::map<Key, Value, std::less<Key>, Counted<std::pair<const Key, Value>>>;

template <class T, class... Arguments>
std::shared_ptr<T> make_counted(Arguments&&... arguments) {
  return std::allocate_shared<T>(Counted<T>(), std::forward<Arguments>(arguments)...);
}

// Bytes that start as zeros by default. Sixteen more follow, so that bit rows may be read by words.
class Buffer {
 public:
  Buffer() = default;
  explicit Buffer(size_t bytes, bool zeroed = true)
      : size_(bytes + 16), data_(static_cast<u8*>(allocate(size_, zeroed))) {}
  Buffer(Buffer&& other) noexcept { *this = std::move(other); }
  Buffer& operator=(Buffer&& other) noexcept {
    std::swap(size_, other.size_);
    std::swap(data_, other.data_);
    return *this;
  }
  ~Buffer() {
    if (data_) release(data_, size_);
  }

  u8* data() { return data_; }
  const u8* data() const { return data_; }

 private:
  size_t size_ = 0;
  u8* data_ = nullptr;
};

// Bytes that start as zeros on a cache line's boundary.
class AlignedBuffer {
 public:
  explicit AlignedBuffer(size_t bytes) : buffer_(bytes + 64) {}
  u8* data() { return buffer_.data() + -std::uintptr_t(buffer_.data()) % 64; }

 private:
  Buffer buffer_;
};

// Hands out arrays that are not initialised, never move and are freed together.
template <class T>
class Arena {
 public:
  T* take(size_t n) {
    if (n > left_ || chunks_.empty()) {
      left_ = std::max(n, std::clamp<size_t>(total_, 256, (size_t{8} << 20) / sizeof(T) - 16));
      total_ += left_;
      next_ = reinterpret_cast<T*>(chunks_.emplace_back(left_ * sizeof(T), false).data());
    }
    left_ -= n;
    return std::exchange(next_, next_ + n);
  }

 private:
  Vec<Buffer> chunks_;
  T* next_ = nullptr;
  size_t left_ = 0, total_ = 0;
};

// std::sort, with checkpoints and threads. The order must be total on the items' identities.
template <class Items, class Less>
void sort(Items&& items, Less less) {
  if (items.size() < 4096) return std::sort(items.begin(), items.end(), less);
  // Halve around medians until the pieces are many enough to share and short enough to interrupt.
  const unsigned threads = threads_for(items.size() * 30);
  size_t pieces = 1;
  const auto edge = [&](size_t i, size_t of) { return items.begin() + items.size() * i / of; };
  for (; pieces < threads || items.size() / pieces > (1 << 18); pieces *= 2) {
    parallel_for(threads, pieces, [&](unsigned, size_t i) {
      Poller poller;
      std::nth_element(edge(i, pieces), edge(2 * i + 1, 2 * pieces), edge(i + 1, pieces),
                       [&](const auto& a, const auto& b) { return poller.step(4), less(a, b); });
    });
  }
  parallel_for(threads, pieces,
               [&](unsigned, size_t i) { std::sort(edge(i, pieces), edge(i + 1, pieces), less); });
}

// The numbers below count, sorted by `less`.
template <class Less>
Vec<u32> sorted_indices(size_t count, Less less) {
  Vec<u32> indices(count);
  for (u32 i = 0; i < count; ++i) indices[i] = i;
  sort(indices, less);
  return indices;
}

}  // namespace ssg
