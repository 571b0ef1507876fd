// A recording as the Cython module uses it. Coefficients are bytes, so that they can travel.
#pragma once

#include <string>

#include "output.hpp"
#include "tasks/recording.hpp"

namespace ssg {

class RecordedInput {
 public:
  // Null if a leading coefficient is zero.
  static std::unique_ptr<RecordedInput> learn(const Input& input, u64 prime,
                                              const Loops& loops) try {
    return std::unique_ptr<RecordedInput>(new RecordedInput(input, prime, loops));
  } catch (const OverBudget&) {
    return nullptr;
  }

  static void widen(Input& input, const std::vector<const Input*>& others) {
    Vec<const System*> systems;
    for (const Input* other : others) systems.push_back(&other->job.system);
    TermPlaces::widen(input.job.system, input.words, systems);
  }

  u64 pivots() const { return recording_.workspace().tally.elements_added; }
  // These give an empty string for nothing.
  std::string own_tails() const { return as_bytes(recording_.own_tails()); }
  std::string place(const Input& input) const {
    return as_bytes(recording_.places().place(input.job.system, input.words));
  }
  std::vector<std::string> replay(const std::vector<std::string>& placed) const {
    const Muted muted;
    Vec<Words> systems;
    for (const std::string& bytes : placed) systems.push_back(as_words(bytes));
    std::vector<std::string> found;
    for (const std::optional<Words>& tails : recording_.replay(systems))
      found.push_back(as_bytes(tails));
    return found;
  }
  std::unique_ptr<Output> output(const std::string& tails) const {
    return std::make_unique<Output>(recording_.solution_with(as_words(tails)),
                                    recording_.workspace());
  }

 private:
  RecordedInput(const Input& input, u64 prime, const Loops& loops)
      : recording_(*input.domain.finite, prime, loops, input.job, input.words) {}

  // A last byte tells no words from nothing.
  static std::string as_bytes(const std::optional<Words>& words) {
    std::string bytes(words ? 8 * words->size() + 1 : 0, '.');
    if (bytes.size() > 1) std::memcpy(bytes.data(), words->data(), bytes.size() - 1);
    return bytes;
  }
  static Words as_words(const std::string& bytes) {
    Words words(bytes.size() / 8);
    if (!words.empty()) std::memcpy(words.data(), bytes.data(), 8 * words.size());
    return words;
  }

  Recording recording_;
};

}  // namespace ssg
