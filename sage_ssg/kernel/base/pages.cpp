#include "base/pages.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <chrono>
#include <new>
#include <utility>

namespace ssg {
namespace {

size_t rounded(size_t bytes) { return (bytes + huge_page - 1) / huge_page * huge_page; }

void prefer_huge_pages([[maybe_unused]] void* block, [[maybe_unused]] size_t bytes) {
#ifdef MADV_HUGEPAGE
  madvise(block, bytes, MADV_HUGEPAGE);
#endif
}

}  // namespace

bool prefer_huge_pages_if_quick(u8* block, size_t bytes) {
  constexpr auto time_of_small_pages = std::chrono::microseconds(700);
  u8* const page = block + -std::uintptr_t(block) % huge_page;
  prefer_huge_pages(page, huge_page);
  const auto start = std::chrono::steady_clock::now();
  *static_cast<volatile u8*>(page + huge_page - 1) = 0;
  if (std::chrono::steady_clock::now() - start > time_of_small_pages) return false;
  prefer_huge_pages(block, bytes);
  return true;
}

void prefault([[maybe_unused]] void* block, [[maybe_unused]] size_t bytes) {
#ifdef MADV_POPULATE_WRITE
  const size_t before = std::uintptr_t(block) % size_t(getpagesize());
  madvise(static_cast<u8*>(block) - before, before + bytes, MADV_POPULATE_WRITE);
#endif
}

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

void unmap_pages(void* block, size_t bytes) noexcept { munmap(block, rounded(bytes)); }

void* SparePages::take(size_t bytes) {
  const size_t list = (bytes - 1) / huge_page;
  const std::lock_guard lock(mutex_);
  if (list >= sizes || !lists_[list]) return nullptr;
  bytes_ -= rounded(bytes);
  return std::exchange(lists_[list], lists_[list]->next);
}

bool SparePages::keep(void* block, size_t bytes) noexcept {
  const size_t list = (bytes - 1) / huge_page;
  const std::lock_guard lock(mutex_);
  if (list >= sizes || bytes_ + rounded(bytes) > most_bytes) return false;
  bytes_ += rounded(bytes);
  lists_[list] = new (block) Link{lists_[list]};
  return true;
}

SparePages::~SparePages() {
  for (size_t list = 0; list < sizes; ++list)
    for (Link*& first = lists_[list]; first;)
      unmap_pages(std::exchange(first, first->next), (list + 1) * huge_page);
}

}  // namespace ssg
