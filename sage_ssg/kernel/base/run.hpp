// What surrounds a computation: its observer, its threads and its memory account.
#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <new>
#include <string>

#include "base/pages.hpp"
#include "base/spares.hpp"

namespace ssg {

struct RoundReport {
  u64 degree, rows, columns, added, zero;
  double seconds;
};

// The kernel's only way out. It is called on the thread that started the run, and throws to stop
// it.
class Observer {
 public:
  virtual ~Observer() = default;
  virtual void poll() {}
  virtual void phase(const std::string&) {}
  virtual void round(const RoundReport&) {}
  // If not, a report has no seconds. In tiny rounds even the clock is dear.
  virtual bool times_rounds() const { return false; }
  // Is told of work before it is done.
  virtual void spend(u64 /*work*/) {}
  // A total of zero is unknown.
  virtual void advance(const char* /*task*/, u64 /*done*/, u64 /*total*/) {}
};

struct MemoryLimitExceeded : std::bad_alloc {};

using Clock = std::chrono::steady_clock;

class Run {
 public:
  // A memory limit of zero is none.
  Run(Observer& observer, unsigned threads, size_t memory_limit)
      : observer(observer), threads(threads), memory_limit_(memory_limit) {}

  // Makes the run the current one of this thread, for as long as the scope lives.
  class Scope {
   public:
    explicit Scope(Run& run, bool leader = true);
    ~Scope();
    Scope(const Scope&) = delete;

   private:
    static void enter(Run* run, bool leader);

    Run* previous_;
    bool was_leader_;
  };

  // Counts bytes against the limit of this thread's run, if there is one.
  static void charge(size_t bytes);
  static void refund(size_t bytes) noexcept;
  // Null if this thread has no run, or one with a limit.
  static SparePages* spare_pages() noexcept;
  // The same, and null on the threads that the kernel starts.
  static SpareBlocks* spare_blocks() noexcept { return own_blocks_; }

  Observer& observer;
  const unsigned threads;

 private:
  friend void checkpoint();
  friend void in_parallel(unsigned, const std::function<void(unsigned)>&);

  static inline thread_local SpareBlocks* own_blocks_ = nullptr;

  const size_t memory_limit_;
  SparePages spare_pages_;
  std::atomic<i64> memory_used_{0};
  std::atomic<bool> stopping_{false};
  Clock::time_point last_poll_ = Clock::now();
};

// The observer of this thread's run; a silent one on the threads that the kernel starts.
Observer& observer();

// Throws if the run is to stop. Costs a reading of the clock.
void checkpoint();

// Spaces the checkpoints of a hot loop. A unit of work is about a nanosecond.
class Poller {
 public:
  void step(size_t work) {
    if ((work_ += work) < (1 << 17)) return;
    work_ = 0;
    checkpoint();
  }

 private:
  size_t work_ = 0;
};

// How many threads so much work deserves. It is one inside a parallel region.
unsigned threads_for(size_t work);

// Calls task(0), ..., task(threads - 1) at once, and rethrows the first error. The threads then
// wait for the next call, and end with the run's scope. The child of a fork starts threads of its
// own.
void in_parallel(unsigned threads, const std::function<void(unsigned)>& task);

// Calls task(thread, i) for each i below count, starting them in ascending order.
template <class Task>
void parallel_for(unsigned threads, size_t count, Task&& task) {
  std::atomic<size_t> next{0};
  if (count < threads) threads = static_cast<unsigned>(count);
  if (count == 0) return;
  in_parallel(threads, [&](unsigned thread) {
    for (size_t i; (i = next.fetch_add(1, std::memory_order_relaxed)) < count;) {
      if (count > 1) checkpoint();
      task(thread, i);
    }
  });
}

// Calls task(i) for each i below count, where a call takes about `cost` units of work.
template <class Task>
void parallel_each(size_t count, size_t cost, Task&& task) {
  const size_t chunk = 1 + 20000 / (cost + 1);
  if (count <= chunk) {
    for (size_t i = 0; i < count; ++i) task(i);
    return;
  }
  parallel_for(threads_for(count * cost), (count + chunk - 1) / chunk, [&](unsigned, size_t c) {
    for (size_t i = c * chunk; i < count && i < (c + 1) * chunk; ++i) task(i);
  });
}

}  // namespace ssg
