// Stocks Singular's allocator with pages that are already in memory.
//
// Touching a page for the first time costs more than filling it with terms. Only one thread may
// make terms, but any may touch pages.
#pragma once

#include <functional>
#include <vector>

#include "base/types.hpp"

namespace ssg {

// The page interface of omalloc, through a handle from dlopen.
class PageAllocator {
 public:
  explicit PageAllocator(void* library);

  // False if Singular was built with another allocator, or with larger pages.
  bool usable() const { return usable_; }

 private:
  friend class PageStock;
  u8* (*take_)(int count) = nullptr;              // omAllocBinPages
  void (*give_)(u8* first, int count) = nullptr;  // omFreeBinPages
  bool usable_ = false;
};

class PageStock {
 public:
  explicit PageStock(const PageAllocator& allocator) : allocator_(allocator) {}
  PageStock(const PageStock&) = delete;
  ~PageStock();

  // Calls `meanwhile` on this thread while the others ready up to so many bytes, and returns how
  // many were added. Few bytes are not worth it.
  size_t refill(size_t bytes, const std::function<void()>& meanwhile);

 private:
  const PageAllocator& allocator_;
  std::vector<u8*> pins_;  // a page of each block, lest omalloc return the block to the system
};

// The same for malloc, from which GMP takes the digits of numbers. It only gives hints.
class HeapStock {
 public:
  // So many numbers with so many bytes of digits are about to be made, and more like them later.
  void expect(size_t numbers, size_t later, size_t bytes);

 private:
  size_t bytes_ = 0;
};

// Takes blocks of one size from Singular's allocator without a call, as its own macros do. It
// learns where they come from by watching the first calls, and leaves all to the calls if they do
// not behave as expected.
class Bin {
 public:
  // Learning costs a few system calls, which so many blocks must repay.
  explicit Bin(size_t blocks) : tries_(blocks < 4096 ? 0 : 8) {}

  // A block that is not initialised. If it is null, ask the allocator, and show the block to watch.
  void* take() {
    Page* const page = *current_;
    void* const block = page->free;
    if (!block) return nullptr;
    ++page->used, page->free = *static_cast<void**>(block);
    // Pages mostly follow one another, and the processor does not read ahead across them.
    __builtin_prefetch(reinterpret_cast<void*>(std::uintptr_t(block) + 8192), 1);
    return block;
  }

  template <class Block>
  Block* watch(Block* block) {
    if (tries_) learn(block);
    return block;
  }

 private:
  // omBinPage_s, with which each page begins. A bin begins with the address of its current page.
  struct Page {
    long used;
    void* free;  // a list, linked by the first word of each block
    void *next, *previous;
    std::uintptr_t bin;  // with a tag in the lowest three bits
  };

  void learn(const void* block);

  static inline Page full_{};
  static inline Page* const unknown_ = &full_;
  Page* const* current_ = &unknown_;
  Page last_{};  // as it was after the last call
  unsigned tries_;
};

}  // namespace ssg
