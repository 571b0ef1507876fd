#include "base/crew.hpp"

#include <pthread.h>
#include <signal.h>
#include <unistd.h>

#include "base/run.hpp"

namespace ssg {
namespace {

// For so long a thread with nothing to do keeps its processor, unless another thread wants it.
// That spans most serial steps, and is some twenty times what starting a thread again costs.
constexpr auto patience = std::chrono::milliseconds(2);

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

Crew::Crew() : process_(getpid()) {}

Crew::~Crew() {
  dismissed_ = true;
  for (Worker& worker : workers_)
    if (worker.thread.joinable()) worker.thread.join();
}

bool Crew::is_here() const { return getpid() == process_; }

void Crew::hire(unsigned threads) {
  while (workers_.size() + 1 < threads) workers_.emplace_back();
}

void Crew::share(unsigned threads, const Task& work, const Task& instead,
                 const std::function<void()>& poll) {
  work_ = &work;
  for (unsigned t = 1; t < threads; ++t) offer(t);
  instead(0);
  for (unsigned t = 1; t < threads; ++t) {
    Worker& worker = workers_[t - 1];
    if (worker.moves(State::offered, worker.thread.joinable() ? State::idle : State::gone))
      instead(t);
  }
  const Clock::time_point start = Clock::now();
  for (const Worker& worker : workers_) {
    for (; worker.state == State::busy; poll()) {
      if (Clock::now() - start < patience) {
        std::this_thread::yield();
      } else {
        std::this_thread::sleep_for(std::chrono::microseconds(100));
      }
    }
  }
}

void Crew::offer(unsigned number) {
  Worker& worker = workers_[number - 1];
  if (worker.moves(State::idle, State::offered)) return;
  if (worker.thread.joinable()) worker.thread.join();
  worker.state = State::offered;
  try {
    const SignalsBlocked blocked;
    worker.thread = std::thread([this, &worker, number] { serve(worker, number); });
  } catch (const std::exception&) {
    // The system has no more threads to give, and the leader will take the offer back.
  }
}

void Crew::serve(Worker& worker, unsigned number) {
  for (Clock::time_point since = Clock::now();; std::this_thread::yield()) {
    if (worker.state == State::offered && worker.moves(State::offered, State::busy)) {
      (*work_)(number);
      worker.state = State::idle;
      since = Clock::now();
    } else if (dismissed_ || Clock::now() - since > patience) {
      if (worker.moves(State::idle, State::gone)) return;
    }
  }
}

}  // namespace ssg
