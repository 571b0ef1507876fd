// Large blocks, which come straight from the system, in huge pages where it has them.
#pragma once

#include <array>
#include <atomic>
#include <mutex>

#include "base/types.hpp"

namespace ssg {

inline constexpr size_t huge_page = size_t{2} << 20;

// A hint about whole pages that have not been touched yet.
void prefer_huge_pages(void* block, size_t bytes);

// A hint that these bytes are about to be written. One call is cheaper than a fault for each page.
void prefault(void* block, size_t bytes);

// Brings new pages into memory. Huge ones usually come several times quicker than small ones. But
// they are the slower ones if the system must first compact its memory, or if a virtual machine
// must ask its host for them. So this takes the kind that has lately been quicker.
class PageFetcher {
 public:
  // For the bytes of one huge page, on its boundary. Threads may call it together.
  void fetch(u8* page);

 private:
  std::atomic<unsigned> calls_{0};
  std::atomic<i64> last_time_[2] = {};  // of small pages, and of huge ones
};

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
