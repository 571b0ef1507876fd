#include "monomials/independent.hpp"

#include <algorithm>

#include "base/run.hpp"

namespace ssg {
namespace {

// Branch and bound for the complement: the fewest variables that meet every support.
class CoverSearch {
 public:
  CoverSearch(const Supports& supports, size_t variables)
      : best(variables, State::taken),
        supports_(supports),
        states_(variables),
        size_(variables + 1) {}

  enum class State : u8 { open, taken, refused };
  std::vector<State> best;

  // `unmet` has the supports that no taken variable met a step ago.
  void search(std::vector<u32> unmet, size_t taken) {
    poller_.step(20 * unmet.size() + states_.size());
    const std::vector<State> before = states_;
    for (const u32 i : unmet) {  // a support with one open variable leaves no choice
      if (has(i, State::taken) || count(i, State::open) != 1) continue;
      for (const u32 v : supports_[i])
        if (states_[v] == State::open) states_[v] = State::taken, ++taken;
    }
    std::erase_if(unmet, [&](u32 i) { return has(i, State::taken); });
    if (unmet.empty() && taken < size_) best = states_, size_ = taken;
    if (!unmet.empty() && taken + disjoint_ones(unmet) < size_) {
      const u32 narrowest =
          *std::ranges::min_element(unmet, {}, [&](u32 i) { return count(i, State::open); });
      for (const u32 v : supports_[narrowest]) {
        if (states_[v] != State::open) continue;
        states_[v] = State::taken;
        search(unmet, taken + 1);
        states_[v] = State::refused;
      }
    }
    states_ = before;
  }

 private:
  size_t count(u32 i, State state) const {
    return size_t(std::ranges::count(supports_[i], state, [&](u32 v) { return states_[v]; }));
  }
  bool has(u32 i, State state) const { return count(i, state) > 0; }

  // Supports that share no open variable need one each.
  size_t disjoint_ones(const std::vector<u32>& unmet) const {
    std::vector<bool> used(states_.size());
    size_t found = 0;
    for (const u32 i : unmet) {
      if (std::ranges::any_of(supports_[i], [&](u32 v) { return bool(used[v]); })) continue;
      for (const u32 v : supports_[i]) used[v] = states_[v] == State::open;
      ++found;
    }
    return found;
  }

  const Supports& supports_;
  std::vector<State> states_;
  size_t size_;  // of the best
  Poller poller_;
};

}  // namespace

std::vector<u32> largest_independent_set(Supports supports, size_t variables) {
  std::ranges::sort(supports, [](const auto& a, const auto& b) {
    return a.size() != b.size() ? a.size() < b.size() : a < b;
  });
  supports.erase(std::unique(supports.begin(), supports.end()), supports.end());
  std::vector<u32> all(supports.size()), independent;
  for (u32 i = 0; i < all.size(); ++i) all[i] = i;
  CoverSearch cover(supports, variables);
  cover.search(all, 0);
  for (u32 v = 0; v < variables; ++v)
    if (cover.best[v] != CoverSearch::State::taken) independent.push_back(v);
  return independent;
}

}  // namespace ssg
