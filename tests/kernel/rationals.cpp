// Lifting and proof without Sage, for the sanitizers. GMP is the copy that GCC itself needs.
#include <dlfcn.h>

#include "check.hpp"
#include "rational/exact.hpp"
#include "rational/lifting.hpp"
#include "systems.hpp"

using namespace ssg;

namespace {

Fractions integers_of(const Example& example) {
  Fractions input;
  for (const i64 coefficient : example.coefficients) {
    const u64 size = u64(std::abs(coefficient));
    input.numerators.push(view(&size, 1, coefficient < 0));
  }
  return input;
}

void exact_arithmetic(const Gmp& gmp) {
  context = "exact arithmetic";
  const Example small = cyclic(lex(4)), large = quadrics(degrevlex(6), 6, 20);
  const std::optional<ExactSolution> found = solve_exactly(gmp, small.job, integers_of(small));
  CHECK(found && found->solution.result.polynomials.size() == 6);
  Example power = with_power(quadrics(degrevlex(2), 2, 20), 60);
  power.job.mode = Mode::provable;
  CHECK(solve_exactly(gmp, power.job, integers_of(power)).has_value());
  CHECK(!solve_exactly(gmp, large.job, integers_of(large)));
}

}  // namespace

int main() {
  void* const library = dlopen("libgmp.so.10", RTLD_NOW);
  if (!library) return std::puts("there is no GMP for this processor"), 77;  // meson's "skipped"
  const Gmp gmp(library);
  exact_arithmetic(gmp);
  Observer observer;
  Run run(observer, 3, 0);
  const Run::Scope scope(run);
  for (Example example : {cyclic(degrevlex(6)), cyclic(lex(5)), quadrics(degrevlex(6), 6, 20),
                          quadrics(lex(4), 4, 20), quadrics(lex(4), 3, 9)}) {
    context = std::to_string(example.coefficients.size()) + " terms";
    const Fractions input = integers_of(example);
    for (const auto& [provable, homogenised] :
         {std::pair{false, false}, {true, false}, {true, true}}) {
      example.job.mode = provable ? Mode::provable : Mode::signatures;
      example.job.route = homogenised ? Route::homogenised : Route::automatic;
      Lifting lifting(gmp, *available_loops()[0], example.job, input);
      PrimeSource primes;
      CHECK(lifting.learn(primes.next()));
      do {
        CHECK(lifting.replay({primes.next_batch(), primes.next_batch()}));
      } while (!lifting.reconstruct());
      CHECK(provable ? lifting.prove()
                     : lifting.check(Witness(gmp, portable_loops, example.job, input,
                                             primes.next())) == Witness::Agreement::agrees);
    }
  }
  return report();
}
