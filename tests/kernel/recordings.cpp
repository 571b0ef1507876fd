// Replays of a recording, in lanes and alone, must give what each system's own run gives.
#include <map>
#include <random>

#include "check.hpp"
#include "fields/fields.hpp"
#include "systems.hpp"
#include "tasks/recording.hpp"

using namespace ssg;

namespace {

// The terms that are not zero, each by its polynomial and its exponents.
std::map<std::vector<u64>, u64> terms_of(const Field& field, const Solution& solution) {
  std::map<std::vector<u64>, u64> terms;
  const Monoid& monoid = *solution.result.monoid;
  for (u64 i = 0; const Polynomial& f : solution.result.polynomials) {
    Words words(f.length() + 1, 1);
    field.write(words.data(), f.row(), f.length());
    for (size_t j = 0; j <= f.length(); ++j) {
      std::vector<u64> key{i};
      for (size_t v = 0; v < monoid.variables(); ++v)
        key.push_back(monoid.exponent(j < f.length() ? f.monomial(j) : f.lead(), v));
      if (words[j]) terms[key] = words[j];
    }
    ++i;
  }
  return terms;
}

// In a small field a pivot vanishes in some lane all the time, in every step of a run.
void sweep(u64 p, Job job, const Loops& loops) {
  const auto field = make_field({p}, {}, loops);
  std::mt19937_64 random(p);
  const auto draw = [&] {
    Words words(job.system.terms());
    for (u64& word : words) word = 1 + random() % (p - 1);
    return words;
  };
  size_t together = 0, apart = 0;
  for (int recordings = 0; recordings < 6; ++recordings) {
    job.mode = recordings % 2 ? Mode::plain : Mode::signatures;
    const Words first = draw();
    const Recording recording(*field, p, loops, job, first);
    for (int batch = 0; batch < 40; ++batch) {
      // Most lanes fit, so that the others get far before a pivot vanishes.
      Vec<Words> systems(primes_per_element, first);
      for (int k = 0; k <= batch % 3; ++k) systems[random() % systems.size()] = draw();
      Vec<std::optional<Words>> tails(systems.size());
      const bool fits = recording.replay_in_lanes(systems.data(), systems.size(), tails.data());
      ++(fits ? together : apart);
      if (!fits) tails = recording.replay(systems);
      for (size_t i = 0; i < systems.size(); ++i) {
        if (!tails[i] || systems[i] == first) continue;
        Workspace workspace(*field, nullptr);
        CHECK(terms_of(*field, recording.solution_with(*tails[i])) ==
              terms_of(*field, solve(workspace, job, systems[i])));
      }
    }
  }
  CHECK(apart > 0 && (together > 0 || p == 7));
}

}  // namespace

int main() {
  Observer observer;
  Run run(observer, 2, 0);
  const Run::Scope scope(run);
  const Loops& loops = *available_loops()[0];
  std::mt19937_64 random(1);
  for (const u64 p : {u64{2147483647}, ~u64{0} - 58}) {
    for (const Order& order : {degrevlex(6), lex(6)}) {
      const auto field = make_field({p}, {}, loops);
      const Job job = quadrics(order, 6, 100).job;
      const auto learn = [&](const Words& words) {
        return Recording(*field, p >> 31 ? 0 : p, loops, job, words);
      };
      Vec<Words> systems(19, Words(job.system.terms()));
      for (Words& words : systems)
        for (u64& word : words) word = 1 + random() % (p - 1);
      systems[9].assign(job.system.terms(), 1);  // its equations are all the same
      const auto tails = learn(systems[0]).replay(systems);
      for (size_t i = 0; i < systems.size(); ++i)
        CHECK(i == 9 ? !tails[i] : tails[i] == learn(systems[i]).own_tails());
    }
  }
  for (const u64 p : {7, 251}) {
    for (const size_t n : {2, 3}) {
      context = "a sweep modulo " + std::to_string(p);
      sweep(p, quadrics(degrevlex(n), n, 1).job, loops);
      sweep(p, quadrics(lex(n), n, 1).job, loops);
      sweep(p, quadrics(lex(n + 1), n, 1).job, loops);
      Job job = quadrics(degrevlex(n), n, 1).job;
      job.task = MinimalPolynomial{n - 1, false};
      sweep(p, job, loops);
    }
  }
  return report();
}
