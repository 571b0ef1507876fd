// Large blocks, which come straight from the system, in huge pages where it has them.
#pragma once

#include <array>
#include <mutex>

#include "base/types.hpp"

namespace ssg {

inline constexpr size_t huge_page = size_t{2} << 20;

// A hint about at least two huge pages' worth of whole pages that have not been touched yet. Huge
// pages usually come several times quicker than small ones. But they are the slower ones if the
// system must first compact its memory, or if a virtual machine must ask its host for them. So this
// tries one, and returns whether it has asked for the rest.
bool prefer_huge_pages_if_quick(u8* block, size_t bytes);

// A hint that these bytes are about to be written. One call is cheaper than a fault for each page.
void prefault(void* block, size_t bytes);

// Zeros that start on a huge page's boundary, or null.
void* map_pages(size_t bytes);
void unmap_pages(void* block, size_t bytes) noexcept;

// Keeps a few freed blocks: the next round asks for the same sizes, and new pages are dear.
class SparePages {
 public:
  ~SparePages();

  // A block that is not zeroed, or null.
  void* take(size_t bytes);
  // False if the block is not wanted.
  bool keep(void* block, size_t bytes) noexcept;

 private:
  static constexpr size_t most_bytes = 32 * huge_page, sizes = 4;
  struct Link {
    Link* next;
  };

  std::mutex mutex_;
  std::array<Link*, sizes> lists_{};  // by the number of huge pages, less one
  size_t bytes_ = 0;
};

}  // namespace ssg
