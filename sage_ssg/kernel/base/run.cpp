#include "base/run.hpp"

#include <algorithm>
#include <exception>
#include <mutex>
#include <utility>

#include "base/crew.hpp"

namespace ssg {
namespace {

constexpr auto poll_interval = std::chrono::milliseconds(20);
constexpr size_t work_per_thread = 20'000;  // well above what handing work to a thread costs

// The allocator has no other way to find its account.
thread_local Run* current = nullptr;
thread_local bool is_leader = false;
thread_local bool in_region = false;
thread_local Crew* own_crew = nullptr;

// A crew that came through a fork is forgotten: its threads cannot be joined.
Crew* living_crew() {
  if (own_crew && !own_crew->is_here()) own_crew = nullptr;
  return own_crew;
}

}  // namespace

Run::Scope::Scope(Run& run, bool leader) : previous_(current), was_leader_(is_leader) {
  enter(&run, leader);
}

Run::Scope::~Scope() {
  // A signal handler may begin and end a run of its own while the crew is at work.
  if (!in_region && living_crew()) delete std::exchange(own_crew, nullptr);
  enter(previous_, was_leader_);
}

void Run::Scope::enter(Run* run, bool leader) {
  current = run;
  is_leader = leader;
  own_blocks_ = nullptr;
  if (!run || !leader || run->memory_limit_) return;
  thread_local SpareBlocks blocks;  // they outlast the run, since small calls come by the thousand
  own_blocks_ = &blocks;
}

void Run::charge(size_t bytes) {
  if (!current || !current->memory_limit_) return;
  const i64 size = static_cast<i64>(bytes);
  if (current->memory_used_.fetch_add(size) + size <= static_cast<i64>(current->memory_limit_))
    return;
  refund(bytes);
  throw MemoryLimitExceeded{};
}

void Run::refund(size_t bytes) noexcept {
  if (current && current->memory_limit_) current->memory_used_ -= static_cast<i64>(bytes);
}

SparePages* Run::spare_pages() noexcept {
  return current && !current->memory_limit_ ? &current->spare_pages_ : nullptr;
}

Observer& observer() {
  static Observer silent;
  return current && is_leader && !in_region ? current->observer : silent;
}

void checkpoint() {
  if (!current) return;
  if (current->stopping_.load(std::memory_order_relaxed)) throw Interrupted{};
  if (!is_leader || Clock::now() - current->last_poll_ < poll_interval) return;
  current->observer.poll();
  current->last_poll_ = Clock::now();
}

unsigned threads_for(size_t work) {
  if (!current || in_region) return 1;
  return static_cast<unsigned>(std::clamp<size_t>(work / work_per_thread, 1, current->threads));
}

void in_parallel(unsigned threads, const std::function<void(unsigned)>& task) {
  if (threads <= 1) return task(0);
  if (in_region) {  // the crew is at work already
    for (unsigned thread = 0; thread < threads; ++thread) task(thread);
    return;
  }
  Run& run = *current;
  std::mutex mutex;
  std::exception_ptr error;

  const auto guarded = [&](auto&& action) {
    try {
      action();
    } catch (...) {
      const std::lock_guard lock(mutex);
      if (!error) error = std::current_exception();
      run.stopping_ = true;
    }
  };
  const Crew::Task here = [&](unsigned thread) { guarded([&] { task(thread); }); };
  const Crew::Task on_worker = [&](unsigned thread) {
    const Run::Scope scope(run, false);
    in_region = true;
    here(thread);
  };
  if (!living_crew()) own_crew = new Crew;
  own_crew->hire(threads);
  in_region = true;
  own_crew->share(threads, on_worker, here, [&] { guarded(checkpoint); });
  in_region = false;
  run.stopping_ = false;
  if (error) std::rethrow_exception(error);
}

}  // namespace ssg
