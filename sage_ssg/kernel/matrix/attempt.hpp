// The one way to undo work that came to nothing.
#pragma once

#include "matrix/polynomial.hpp"
#include "matrix/trace.hpp"

namespace ssg {

// Unless keep() is called, the end of this scope leaves the workspace's trace, tally and work as
// they were at its start. Ids that were given out stay taken.
class Attempt {
 public:
  // Within the scope, spending more than the allowance throws OverBudget.
  explicit Attempt(Workspace& workspace, u64 allowance = std::numeric_limits<u64>::max())
      : workspace_(workspace),
        recorded_(workspace.trace ? workspace.trace->size() : 0),
        tally_(workspace.tally),
        work_(workspace.work),
        limit_(workspace.work_limit) {
    if (allowance < limit_ - work_) workspace.work_limit = work_ + allowance;
  }
  Attempt(const Attempt&) = delete;
  ~Attempt() {
    workspace_.work_limit = limit_;
    if (kept_) return;
    if (workspace_.trace) workspace_.trace->truncate(recorded_);
    workspace_.tally = tally_;
    workspace_.work = work_;
  }

  void keep() { kept_ = true; }
  // Whether the allowance binds, and not that of an enclosing attempt.
  bool has_own_limit() const { return workspace_.work_limit != limit_; }

 private:
  Workspace& workspace_;
  const size_t recorded_;
  const Tally tally_;
  const u64 work_, limit_;
  bool kept_ = false;
};

// Calls action(), and returns whether it ended within the allowance. If not, it is undone.
template <class Action>
bool attempt(Workspace& workspace, u64 allowance, Action&& action) {
  Attempt scope(workspace, allowance);
  try {
    action();
  } catch (const OverBudget&) {
    if (!scope.has_own_limit() || workspace.given_up) throw;
    return false;
  }
  scope.keep();
  return true;
}

}  // namespace ssg
