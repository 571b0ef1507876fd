#include "singular_pages.hpp"

#include <array>
#include <cstdlib>
#include <cstring>

#include "base/library.hpp"
#include "base/memory_probe.hpp"
#include "base/run.hpp"
#include "peek.hpp"

namespace ssg {
namespace {

constexpr size_t page = 4096, least_block = 4 * huge_page, largest_block = 16 * huge_page;

}  // namespace

PageAllocator::PageAllocator(void* library) {
  try {
    const Library singular{library, "Singular"};
    singular.bind(take_, "omAllocBinPages");
    singular.bind(give_, "omFreeBinPages");
  } catch (const std::runtime_error&) {
    return;
  }
  // Pages are aligned to their size, which is 4096 or twice that.
  std::array<u8*, 16> samples;
  for (u8*& sample : samples) usable_ |= std::uintptr_t(sample = take_(1)) % (2 * page) == page;
  for (u8* sample : samples) give_(sample, 1);
}

// The start of a block's page can always be read, whichever allocator made the block.
void Bin::learn(const void* block) {
  --tries_;
  const auto* const start = reinterpret_cast<const u8*>(std::uintptr_t(block) / page * page);
  const Page before = last_;
  std::memcpy(&last_, start, sizeof last_);
  if (before.free != block || before.used + 1 != last_.used || before.bin != last_.bin) return;
  const auto* const bin = reinterpret_cast<Page* const*>(last_.bin / 8 * 8);
  tries_ = 0;
  try {
    if (Peek().at<const u8*>(bin) == start) current_ = bin;
  } catch (const std::runtime_error&) {
    // Without a pipe the address cannot be checked, and the calls go on serving.
  }
}

// A block that has just been freed is where the next small ones come from. But malloc gives a large
// block a mapping of its own, until a larger one has been freed.
void HeapStock::expect(size_t numbers, size_t later, size_t bytes) {
  constexpr size_t overhead = 24, block_bytes = 2 * huge_page;
  bytes += overhead * numbers;
  if (bytes > bytes_ && bytes / numbers * later > block_bytes) {
    for (const size_t size : {2 * block_bytes, block_bytes}) {
      void* volatile const block = std::malloc(size);
      if (block && size == block_bytes) prefault(block, size);
      std::free(block);
    }
    bytes_ = block_bytes;
  }
  bytes_ -= std::min(bytes_, bytes);
}

PageStock::~PageStock() {
  for (u8* pin : pins_) allocator_.give_(pin, 1);
}

size_t PageStock::refill(size_t bytes, const std::function<void()>& meanwhile) {
  bytes = std::min(bytes, largest_block) / huge_page * huge_page;
  if (bytes < least_block || !allocator_.usable()) return meanwhile(), 0;
  require_memory(2 * bytes);
  pins_.reserve(pins_.size() + 1);
  const int pages = int(bytes / page);
  u8* const block = allocator_.take_(pages);
  const bool are_huge = prefer_huge_pages_if_quick(block, bytes);
  std::atomic<size_t> next{0};
  try {
    // A call of prefault would hold up the other threads' calls of the system.
    const unsigned threads = threads_for(bytes);
    in_parallel(threads, [&](unsigned thread) {
      if (thread == 0) meanwhile();
      for (size_t first; threads > 1 && (first = next.fetch_add(huge_page)) < bytes; checkpoint())
        for (size_t i = std::max(first, page); i < first + huge_page; i += page) block[i] = 0;
    });
    if (threads == 1 && !are_huge) prefault(block, bytes);
  } catch (...) {
    allocator_.give_(block, pages);
    throw;
  }
  // The first page of what is given back must name its region, as the first of the block does.
  std::memcpy(block + page, block, page);
  pins_.push_back(block);
  allocator_.give_(block + page, pages - 1);
  return bytes;
}

}  // namespace ssg
