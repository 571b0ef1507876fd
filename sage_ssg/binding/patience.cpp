#include "patience.hpp"

#include <pthread.h>
#include <signal.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <ctime>

namespace ssg::patience {
namespace {

constexpr long longest_wait = 20'000'000, pause = 100'000;  // nanoseconds
constexpr int most_pauses = longest_wait / pause;

State* state = nullptr;
std::atomic<bool> is_wanted{false};
std::atomic<int> waiting{0};  // the signal that the timer is to send
// The pauses that the owner has had. A clock would also count the time for which it did not run.
std::atomic<int> pauses{0};
std::atomic<pthread_t> owner;
std::atomic<bool> was_blocked{false};

#ifdef __linux__
constexpr bool has_timers = true;
std::atomic<int> timer{-1};

// By the system's own calls, since those of older C libraries allocate.
void send_after(long nanoseconds, int signal) {
  const int error = errno;
  int made = -1;
  waiting = signal;
  if (signal) {
    sigevent event{};
    event.sigev_notify = SIGEV_SIGNAL, event.sigev_signo = signal;
    if (syscall(SYS_timer_create, CLOCK_MONOTONIC, &event, &made)) made = -1;
  }
  if (const int old = timer.exchange(made); old >= 0) syscall(SYS_timer_delete, old);
  const itimerspec when{{0, 0}, {0, nanoseconds}};
  if (made >= 0) syscall(SYS_timer_settime, made, 0, &when, nullptr);
  errno = error;
}

bool is_timed() { return timer >= 0; }
#else
constexpr bool has_timers = false;
void send_after(long, int) {}
bool is_timed() { return false; }
#endif

}  // namespace

void attach(State* given) { state = given; }

void set(bool wanted) {
  owner = pthread_self();
  pauses = 0;
  is_wanted = wanted && has_timers && state;
  if (!wanted && waiting) {  // it must not come after the call
    sigset_t all, others;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &others);
    if (const int signal = waiting) send_after(0, 0), raise(signal);
    pthread_sigmask(SIG_SETMASK, &others, nullptr);
  }
}

void repeat(int signal) { send_after(longest_wait, signal); }

int is_blocked() {
  if (!is_wanted) return 0;
  return was_blocked = !pthread_equal(pthread_self(), owner) || ++pauses <= most_pauses;
}

void unblock() {}

// A signal of zero says that an interrupt or an error was raised.
void set_pending(int signal) {
  if (signal && was_blocked.exchange(false)) {
    send_after(pause, signal);
    // Or else cysignals would send it again after each malloc, to any thread.
    if (is_timed() && state->received == signal) state->received = 0;
  } else if (signal || pauses > most_pauses) {
    pauses = 0;
    send_after(0, 0);
  }
}

}  // namespace ssg::patience
