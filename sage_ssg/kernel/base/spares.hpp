// Small blocks that one thread has freed and will soon want again. A small round makes hundreds.
#pragma once

#include <cstdlib>
#include <new>
#include <utility>

#include "base/types.hpp"

namespace ssg {

class SpareBlocks {
 public:
  // What a block must be allocated with, by malloc, if it is to be kept here.
  static size_t rounded(size_t bytes) { return is_small(bytes) ? (bytes | (step - 1)) + 1 : bytes; }

  SpareBlocks() = default;
  SpareBlocks(const SpareBlocks&) = delete;
  ~SpareBlocks() {
    for (Link*& first : lists_)
      while (first) std::free(std::exchange(first, first->next));
  }

  // Null if there is none.
  void* take(size_t bytes) {
    if (!is_small(bytes) || !lists_[bytes / step]) return nullptr;
    --count_;
    return std::exchange(lists_[bytes / step], lists_[bytes / step]->next);
  }

  bool keep(void* block, size_t bytes) noexcept {
    if (!is_small(bytes) || count_ == most) return false;
    ++count_;
    lists_[bytes / step] = new (block) Link{lists_[bytes / step]};
    return true;
  }

 private:
  struct Link {
    Link* next;
  };
  static constexpr size_t step = 32, sizes = 128, most = 1024;

  // AddressSanitizer must see each block's true size and end.
  static bool is_small([[maybe_unused]] size_t bytes) {
#ifdef __SANITIZE_ADDRESS__
    return false;
#else
    return bytes < step * sizes;
#endif
  }

  Link* lists_[sizes] = {};
  size_t count_ = 0;
};

}  // namespace ssg
