// Sorting monomials, finding divisors and sifting quotients, against plain comparisons.
#include <random>
#include <set>

#include "check.hpp"
#include "monomials/divisors.hpp"
#include "monomials/sieve.hpp"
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
  CHECK(
      descending(monoid, table[0], table.size()) ==
      sorted_indices(table.size(), [&](u32 a, u32 b) { return monoid.less(table[b], table[a]); }));
}

// Multiplies by powers with exponents up to `most`.
struct Draw {
  const Monoid& monoid;
  std::mt19937_64& random;
  u64 most;

  void operator()(Word* m, size_t factors) const {
    Scratch power(monoid.words());
    while (factors--) {
      monoid.set_variable(power, random() % monoid.variables(), 1 + random() % most);
      monoid.multiply(m, m, power);
    }
  }
};

// The sifted leads must give the minimal quotients of all that are not ignored.
void check_sieve(const Monoid& monoid, u32 count, u64 most) {
  std::mt19937_64 random(count);
  const Draw draw{monoid, random, most};
  WordList leads(monoid.words());
  for (u32 i = 0; i < count; ++i) draw(leads.emplace(), 3 + random() % 3);
  const QuotientSieve sieve(monoid, leads, sorted_indices(count, std::less()));
  const auto is_ignored = [](size_t i) { return i % 5 == 0; };
  for (u32 own = 0; own < count; own += 1 + count / 8) {
    const auto add = [&](Multipliers to, const Vec<u32>& some) {
      to.add_quotients(
          monoid, leads[own], some.size(),
          [&](size_t i) { return is_ignored(some[i]) ? nullptr : leads[some[i]]; },
          [](size_t) { return 0u; }, [](size_t) { return false; });
      return to;
    };
    const auto as_set = [&](const Multipliers& found) {
      std::set<std::vector<Word>> all;
      for (size_t i = 0; i < found.size(); ++i) all.emplace(found[i], found[i] + monoid.words());
      CHECK(all.size() == found.size());
      return all;
    };
    const Multipliers known = add(Multipliers(monoid), sorted_indices(own % 3, std::less()));
    CHECK(as_set(add(known, sieve.sift(leads[own], own, known, is_ignored))) ==
          as_set(add(known, sorted_indices(own, std::greater()))));
  }
}

void check_divisors(const Monoid& monoid, u32 count, u64 most) {
  std::mt19937_64 random(count);
  const Draw draw{monoid, random, most};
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
          for (const u64 most : {u64{1}, u64{3}, u64{bits == 8 ? 12u : 150u}}) {
            check_divisors(Monoid(order, bits), u32(count / 4), most);
            check_sieve(Monoid(order, bits), u32(count / 16), most);
          }
        }
  return report();
}
