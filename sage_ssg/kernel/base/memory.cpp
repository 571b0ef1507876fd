#include "base/memory.hpp"

#include <sys/mman.h>

#include <cstdlib>
#include <cstring>

namespace ssg {
namespace {

size_t rounded(size_t bytes) { return (bytes + huge_page - 1) / huge_page * huge_page; }

// Zeroed memory that starts on a huge page's boundary.
void* map_pages(size_t bytes) {
  const size_t size = rounded(bytes);
  void* const mapped =
      mmap(nullptr, size + huge_page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANON, -1, 0);
  if (mapped == MAP_FAILED) return nullptr;
  const auto address = reinterpret_cast<std::uintptr_t>(mapped);
  const size_t before = rounded(address) - address;
  u8* const block = static_cast<u8*>(mapped) + before;
  if (before) munmap(mapped, before);
  munmap(block + size, huge_page - before);
  prefer_huge_pages(block, size);
  return block;
}

bool is_large(size_t bytes) { return bytes >= huge_page / 2; }

}  // namespace

void* allocate(size_t bytes, bool zeroed) {
  Run::charge(bytes);
  void* const block = is_large(bytes) ? map_pages(bytes)
                      : zeroed        ? std::calloc(bytes, 1)
                                      : std::malloc(bytes);
  if (block || !bytes) return block;
  Run::refund(bytes);
  throw std::bad_alloc();
}

void prefer_huge_pages([[maybe_unused]] void* block, [[maybe_unused]] size_t bytes) {
#ifdef MADV_HUGEPAGE
  madvise(block, bytes, MADV_HUGEPAGE);
#endif
}

void release(void* block, size_t bytes) noexcept {
  Run::refund(bytes);
  if (is_large(bytes)) {
    munmap(block, rounded(bytes));
  } else {
    std::free(block);
  }
}

}  // namespace ssg
