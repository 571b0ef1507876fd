// The try of all points, against plain evaluation.
#include <random>

#include "check.hpp"
#include "tasks/exhaustion.hpp"

using namespace ssg;

namespace {

SmallSystem random_system(unsigned p, size_t variables, size_t equations) {
  std::mt19937 random(p);
  SmallSystem system{p, variables, Vec<SmallSystem::Equation>(equations)};
  for (SmallSystem::Equation& f : system.equations)
    for (size_t j = 0; j < 12; ++j) {
      SmallSystem::Term& term = f.emplace_back(1, u32(random() % p));
      for (size_t e = 1 + random() % 4; e--;) term.push_back(u32(random() % variables));
      std::sort(term.begin() + 1, term.end());
    }
  return system;
}

Vec<u8> plainly(const SmallSystem& system) {
  Vec<u8> found, point(system.variables + 1);
  const auto vanishes = [&](const SmallSystem::Equation& f) {
    u64 sum = 0;
    for (const SmallSystem::Term& term : f) {
      u64 value = term[0];
      for (size_t i = 1; i < term.size(); ++i) value *= point[term[i]];
      sum += value;
    }
    return sum % system.p == 0;
  };
  while (!point.back()) {
    if (std::ranges::all_of(system.equations, vanishes))
      found.insert(found.end(), point.begin(), point.end() - 1);
    for (size_t x = 0; ++point[x] == system.p; ++x) point[x] = 0;
  }
  return found;
}

}  // namespace

int main() {
  Observer silent;
  Run run(silent, 3, 0);
  const Run::Scope scope(run);
  const std::pair<unsigned, size_t> sizes[] = {{2, 1}, {2, 14}, {3, 9}, {7, 5}, {127, 2}};
  for (const auto& [p, n] : sizes)
    for (const size_t equations : {0, 2, 20}) {
      context = std::to_string(equations) + " equations modulo " + std::to_string(p);
      const SmallSystem system = random_system(p, n, equations);
      const Vec<u8> all = plainly(system);
      for (const Loops* const* loops = available_loops(); *loops; ++loops) {
        CHECK(try_points(**loops, system, SIZE_MAX, 1e30) == all);
        CHECK(try_points(**loops, system, 1, 1e30) == Vec<u8>(all.begin(), all.begin() + i64(n)));
      }
    }
  context = "parts on several threads";
  const SmallSystem large = random_system(2, 25, 24);
  const Vec<u8> shared = try_points(*available_loops()[0], large, SIZE_MAX, 1e30);
  Run alone(silent, 1, 0);
  const Run::Scope inner(alone);
  CHECK(!shared.empty() && shared == try_points(*available_loops()[0], large, SIZE_MAX, 1e30));
  return report();
}
