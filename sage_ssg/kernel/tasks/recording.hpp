// Many systems of one shape over a finite field: one is solved, and the others replay its run.
// docs/many.md has the argument.
#pragma once

#include <string_view>
#include <unordered_map>

#include "fields/simd/loops.hpp"
#include "tasks/solver.hpp"

namespace ssg {

// The terms of a system, into whose places those of other systems are put.
class TermPlaces {
 public:
  // The system must outlive it.
  explicit TermPlaces(const System& system);

  // Adds the terms that most of the others have, as zeros. One system may lack them by chance.
  static void widen(System& system, Words& words, const Vec<const System*>& others);

  // Nothing if the other system has a further term.
  std::optional<Words> place(const System& other, const Words& words) const;

 private:
  const System& system_;
  Vec<std::unordered_map<std::string_view, u32>> places_;  // by polynomial
};

class Recording {
 public:
  // `prime` is the order of the field if systems may share its SIMD lanes, and otherwise zero.
  // Throws OverBudget if a leading coefficient is zero.
  Recording(const Field& field, u64 prime, const Loops& loops, Job job, const Words& words);

  const TermPlaces& places() const { return places_; }
  const Workspace& workspace() const { return workspace_; }
  // The tails of the result of the system that was solved, one after the other.
  Words own_tails() const;

  // The same for each placed system, on all threads, or nothing if its run would differ.
  Vec<std::optional<Words>> replay(const Vec<Words>& systems) const;
  // For up to primes_per_element systems at once. False unless the runs of all would be the same.
  bool replay_in_lanes(const Words* systems, size_t count, std::optional<Words>* tails) const;
  Solution solution_with(const Words& tails) const;

 private:
  std::optional<Words> replay_in(const Field& field, const Words& words) const;
  const Field& field_;
  const u64 prime_;
  const Loops& loops_;
  const Job job_;
  const TermPlaces places_;
  Trace trace_{true};
  Workspace workspace_;
  Solution solution_;
  size_t tail_terms_ = 0;
};

}  // namespace ssg
