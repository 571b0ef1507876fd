#include "base/memory.hpp"

#include <cstdlib>
#include <cstring>

#include "base/memory_probe.hpp"

namespace ssg {
namespace {

// Smaller blocks are many and add up to little, so they do not pay for the shared counter.
constexpr size_t least_probed = 512;

bool is_large(size_t bytes) { return bytes >= huge_page / 2; }

void* large_block(size_t bytes, bool zeroed) {
  SparePages* const spare = Run::spare_pages();
  void* const block = spare ? spare->take(bytes) : nullptr;
  if (!block) return map_pages(bytes);
  return zeroed ? std::memset(block, 0, bytes) : block;
}

}  // namespace

void* allocate_anew(size_t bytes, bool zeroed) {
  if (bytes >= least_probed) require_memory_in_container(bytes);
  Run::charge(bytes);
  void* const block = is_large(bytes) ? large_block(bytes, zeroed)
                      : zeroed        ? std::calloc(SpareBlocks::rounded(bytes), 1)
                                      : std::malloc(SpareBlocks::rounded(bytes));
  if (block || !bytes) return block;
  Run::refund(bytes);
  throw std::bad_alloc();
}

void release_for_good(void* block, size_t bytes) noexcept {
  Run::refund(bytes);
  if (!is_large(bytes)) return std::free(block);
  SparePages* const spare = Run::spare_pages();
  if (!spare || !spare->keep(block, bytes)) unmap_pages(block, bytes);
}

}  // namespace ssg
