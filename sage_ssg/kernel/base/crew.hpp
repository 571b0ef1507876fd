// The threads that help one leading thread. Only run.cpp uses them.
#pragma once

#include <sys/types.h>

#include <atomic>
#include <deque>
#include <functional>
#include <thread>

namespace ssg {

// A round has a dozen parallel steps, of which many are shorter than the start of a thread. So a
// worker waits a moment for the next step before it ends. It holds no lock while it waits, and the
// leader never waits for one that has not begun.
class Crew {
 public:
  using Task = std::function<void(unsigned)>;

  Crew();
  // Waits for the workers to end.
  ~Crew();

  // False in a forked child, where the workers do not exist. The crew must then be left alone.
  bool is_here() const;

  // Makes room for so many threads, the leader among them. Only this can throw.
  void hire(unsigned threads);

  // Calls work(t) on a worker, or else instead(t) on this thread, for each t from 1 to threads - 1.
  // It calls instead(0) first, and poll() while it waits at the end. None of them may throw.
  void share(unsigned threads, const Task& work, const Task& instead,
             const std::function<void()>& poll);

 private:
  // The leader moves a worker from idle or gone to offered, and back from offered to idle. The
  // worker moves itself from offered to busy, from busy to idle, and from idle to gone.
  enum class State { gone, idle, offered, busy };
  struct alignas(64) Worker {
    std::atomic<State> state{State::gone};
    std::thread thread;

    bool moves(State from, State to) { return state.compare_exchange_strong(from, to); }
  };

  void offer(unsigned number);
  void serve(Worker& worker, unsigned number);

  const pid_t process_;
  std::deque<Worker> workers_;  // number t is at t - 1
  const Task* work_ = nullptr;
  std::atomic<bool> dismissed_{false};
};

}  // namespace ssg
