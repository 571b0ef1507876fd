// Sorting monomials, against plain comparisons.
#include <random>

#include "check.hpp"
#include "monomials/sorting.hpp"
#include "systems.hpp"

using namespace ssg;

namespace {

// Each monomial has up to `factors` powers, with exponents up to `most`.
void check_sorting(const Monoid& monoid, size_t count, size_t factors, u64 most) {
  std::mt19937_64 random(count);
  MonomialTable table(monoid.words());
  for (size_t i = 0; i < count; ++i) {
    Scratch m(monoid.words()), power(monoid.words());
    for (size_t f = 0; f < factors; ++f) {
      monoid.set_variable(power, random() % monoid.variables(), random() % (most + 1));
      monoid.multiply(m, m, power);
    }
    table.insert(m);
  }
  CHECK(descending(monoid, table) == sorted_indices(table.size(), [&](u32 a, u32 b) {
          return monoid.less(table[b], table[a]);
        }));
}

}  // namespace

int main() {
  for (const size_t n : {1, 3, 9, 200})
    for (const unsigned bits : {8, 16, 32, 64})
      for (const size_t count : {0, 1, 15, 17, 250, 6000})
        for (const Order& order : {degrevlex(n), lex(n)}) {
          context = std::to_string(n) + " variables of " + std::to_string(bits) + " bits";
          check_sorting(Monoid(order, bits), count, 7, 3);
          check_sorting(Monoid(order, bits), count, 3, u64{1} << (bits - 3));
        }
  return report();
}
