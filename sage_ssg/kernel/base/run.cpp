#include "base/run.hpp"

#include <pthread.h>
#include <signal.h>

#include <algorithm>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

namespace ssg {
namespace {

constexpr auto poll_interval = std::chrono::milliseconds(20);
constexpr size_t work_per_thread = 60'000;  // about twice what starting a thread costs

// The allocator has no other way to find its account.
thread_local Run* current = nullptr;
thread_local bool is_leader = false;
thread_local bool in_region = false;
thread_local SpareBlocks* own_blocks = nullptr;

// Threads started under this guard leave asynchronous signals to the host's own threads.
class SignalsBlocked {
 public:
  SignalsBlocked() {
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &previous_);
  }
  ~SignalsBlocked() { pthread_sigmask(SIG_SETMASK, &previous_, nullptr); }

 private:
  sigset_t previous_;
};

}  // namespace

Run::Scope::Scope(Run& run, bool leader) : previous_(current), was_leader_(is_leader) {
  enter(&run, leader);
}

Run::Scope::~Scope() { enter(previous_, was_leader_); }

void Run::Scope::enter(Run* run, bool leader) {
  current = run;
  is_leader = leader;
  own_blocks = run && leader && !run->memory_limit_ ? &run->spare_blocks_ : nullptr;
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

SpareBlocks* Run::spare_blocks() noexcept { return own_blocks; }

Observer& observer() {
  static Observer silent;
  return current && is_leader && !in_region ? current->observer : silent;
}

void checkpoint() {
  if (!current) return;
  if (current->stopping_.load(std::memory_order_relaxed)) throw Interrupted{};
  if (!is_leader || Clock::now() - current->last_poll_ < poll_interval) return;
  if (current->observer.interrupted()) throw Interrupted{};
  current->last_poll_ = Clock::now();
}

unsigned threads_for(size_t work) {
  if (!current || in_region) return 1;
  return static_cast<unsigned>(std::clamp<size_t>(work / work_per_thread, 1, current->threads));
}

void in_parallel(unsigned threads, const std::function<void(unsigned)>& task) {
  if (threads <= 1) return task(0);
  Run& run = *current;
  std::mutex mutex;
  std::condition_variable ended;
  std::exception_ptr error;
  std::atomic<size_t> finished{0};

  const auto guarded = [&](auto&& action) {
    try {
      action();
    } catch (...) {
      const std::lock_guard lock(mutex);
      if (!error) error = std::current_exception();
      run.stopping_ = true;
    }
  };
  const auto work = [&](unsigned thread) {
    const Run::Scope scope(run, false);
    in_region = true;
    guarded([&] { task(thread); });
    const std::lock_guard lock(mutex);
    ++finished;
    ended.notify_one();
  };

  std::vector<std::thread> workers;
  workers.reserve(threads);
  try {
    const SignalsBlocked blocked;
    for (unsigned thread = 1; thread < threads; ++thread) workers.emplace_back(work, thread);
  } catch (const std::exception&) {
    // The system has no more threads to give: the leader takes over their tasks below.
  }
  in_region = true;
  guarded([&] {
    task(0);
    for (size_t thread = workers.size() + 1; thread < threads; ++thread) task(unsigned(thread));
  });
  while (finished < workers.size()) {
    guarded(checkpoint);
    std::unique_lock lock(mutex);
    ended.wait_for(lock, poll_interval, [&] { return finished == workers.size(); });
  }
  for (std::thread& worker : workers) worker.join();
  in_region = false;
  run.stopping_ = false;
  if (error) std::rethrow_exception(error);
}

}  // namespace ssg
