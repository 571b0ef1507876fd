// Replays of a lesson, in lanes and alone, must give what each system's own run gives.
#include <random>

#include "check.hpp"
#include "fields/fields.hpp"
#include "systems.hpp"
#include "tasks/lesson.hpp"

using namespace ssg;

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
        return Lesson(*field, p >> 31 ? 0 : p, loops, job, words);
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
  return report();
}
