// Sorting monomials and finding divisors, against plain comparisons.
#include <random>

#include "check.hpp"
#include "monomials/divisors.hpp"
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

void check_divisors(const Monoid& monoid, u32 count) {
  std::mt19937_64 random(count);
  const auto draw = [&](Word* m, size_t factors) {
    Scratch power(monoid.words());
    while (factors--) {
      monoid.set_variable(power, random() % monoid.variables(), 1 + random() % 3);
      monoid.multiply(m, m, power);
    }
  };
  WordList entries(monoid.words());
  DivisorIndex one_by_one(monoid), together(monoid);
  for (u32 i = 0; i < count; ++i) draw(entries.emplace(), 3), one_by_one.add(entries[i], i);
  together.add_all(sorted_indices(count, std::less()), [&](u32 i) { return entries[i]; });
  for (u32 query = 0; count && query < 40; ++query) {
    Scratch m(monoid.words());
    monoid.copy(m, entries[random() % count]);
    draw(m, query % 8);
    const auto first_divisor = [&](u32 i) {
      while (i < count && !monoid.divides(entries[i], m)) ++i;
      return i < count ? i : none;
    };
    const u32 after = u32(random() % count);
    CHECK(one_by_one.find(m) == first_divisor(0));
    CHECK(together.find_after(after, m, [](u32) { return true; }) == first_divisor(after + 1));
  }
}

}  // namespace

int main() {
  for (const size_t n : {1, 3, 9, 51, 200})
    for (const unsigned bits : {8, 16, 32, 64})
      for (const size_t count : {0, 1, 15, 17, 250, 6000})
        for (const Order& order : {degrevlex(n), lex(n)}) {
          context = std::to_string(n) + " variables of " + std::to_string(bits) + " bits";
          check_sorting(Monoid(order, bits), count, 7, 3);
          check_sorting(Monoid(order, bits), count, 3, u64{1} << (bits - 3));
          check_divisors(Monoid(order, bits), u32(count / 4));
        }
  return report();
}
