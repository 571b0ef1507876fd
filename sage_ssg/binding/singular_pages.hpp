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

}  // namespace ssg
