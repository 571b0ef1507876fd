// What the Cython module needs of the kernel, in forms that Cython can declare.
#pragma once

#include <bit>
#include <string>

#include "fields/composite.hpp"
#include "plain_terms.hpp"
#include "rational/counting.hpp"
#include "rational/subdivision.hpp"
#include "solving.hpp"

namespace ssg {

// Passes the kernel's news to C functions, which return true to stop the run.
class CallbackObserver : public Observer {
 public:
  void* owner = nullptr;
  bool (*poll)(void*) = nullptr;
  bool (*on_round)(void*, const RoundReport&) = nullptr;
  bool (*on_advance)(void*, const char*, u64, u64) = nullptr;
  bool (*on_spend)(void*, u64) = nullptr;

  bool interrupted() override { return poll(owner); }
  void round(const RoundReport& report) override {
    if (on_round && !Muted::now() && on_round(owner, report)) throw Interrupted{};
  }
  void spend(u64 work) override {
    if (on_spend && on_spend(owner, work)) throw Interrupted{};
  }
  bool times_rounds() const override { return on_round; }
  void advance(const char* task, u64 done, u64 total) override {
    if (on_advance && !Muted::now() && on_advance(owner, task, done, total)) throw Interrupted{};
  }
};

template <class Kind, class... Fields>
void set_task(Task& task, Fields... fields) {
  task = Kind{fields...};
}

// Appends the number of monomials outside the ideal of the system's, which are minimal.
inline void count_outside(const Gmp& gmp, const System& system, size_t variables, IntegerList& to) {
  u64 top = 0;
  for (size_t i = 1; i < system.powers.size(); i += 2) top = std::max(top, system.powers[i]);
  const Monoid monoid(reverse_lexicographic(std::vector<i64>(variables, 1)),
                      std::max(8u, std::bit_ceil(unsigned(std::bit_width(top)) + 1)));
  WordList generators(monoid.words());
  for (size_t term = 0; term < system.terms(); ++term)
    system.pack_bare(monoid, generators.emplace(), term);
  to.push(count_standard_monomials(gmp, monoid, generators));
}

// The verdicts on several batches, which the threads share.
inline std::vector<int> check_batches(const ZeroTest& test, const std::vector<size_t>& numbers,
                                      const std::vector<Modulus>& moduli) {
  std::vector<int> verdicts(moduli.size());
  const double work = test.work() * double(moduli.size()) / double(test.batches());
  parallel_for(threads_for(size_t(std::min(work, 1e18))), moduli.size(),
               [&](unsigned, size_t i) { verdicts[i] = int(test.check(numbers[i], moduli[i])); });
  return verdicts;
}

}  // namespace ssg
