// Large blocks, which come straight from the system, in huge pages where it has them.
#pragma once

#include <array>
#include <mutex>

#include "base/types.hpp"

namespace ssg {

inline constexpr size_t huge_page = size_t{2} << 20;

// A hint about whole pages that have not been touched yet.
void prefer_huge_pages(void* block, size_t bytes);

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
