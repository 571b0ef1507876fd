#include "monomials/hilbert.hpp"

#include "monomials/multipliers.hpp"

namespace ssg {
namespace {

u64 bare_degree(const Monoid& monoid, Monomial m) {
  u64 degree = 0;
  monoid.for_each_power(m, [&](u32 v, u64 e) { degree += e * u64(monoid.order().degrees[v]); });
  return degree;
}

// The minimal generators of the ideal quotient by m, bare.
WordList quotient(const Monoid& monoid, const WordList& generators, Monomial m) {
  Multipliers minimal(monoid);
  minimal.add_quotients(
      monoid, m, generators.size(), [&](size_t i) { return generators[i]; },
      [](size_t) { return 0u; }, [](size_t) { return false; });
  WordList result(monoid.words());
  for (size_t i = 0; i < minimal.size(); ++i) result.push(minimal[i]);
  return result;
}

std::vector<u32> uses_of_variables(const Monoid& monoid, const WordList& generators) {
  std::vector<u32> uses(monoid.variables());
  for (size_t i = 0; i < generators.size(); ++i)
    monoid.for_each_power(generators[i], [&](u32 v, u64) { ++uses[v]; });
  return uses;
}

// The generators are minimal and bare.
Numerator numerator_of(const Monoid& monoid, const WordList& generators, u64& work) {
  checkpoint();
  work += 1000 + 20 * generators.size() * monoid.words();
  const std::vector<u32> uses = uses_of_variables(monoid, generators);

  // A generator that shares no variable is a factor of its own.
  WordList linked(monoid.words());
  std::vector<u64> factors;
  for (size_t i = 0; i < generators.size(); ++i) {
    bool alone = true;
    monoid.for_each_power(generators[i], [&](u32 v, u64) { alone &= uses[v] == 1; });
    alone ? factors.push_back(bare_degree(monoid, generators[i])) : linked.push(generators[i]);
  }

  Numerator result{{0, 1}};
  if (linked.size()) {
    const Split split = split_at_a_pivot(monoid, linked);
    result = numerator_of(monoid, split.sum, work);
    add_shifted(result, numerator_of(monoid, split.quotient, work), split.degree, 1);
  }
  for (const u64 degree : factors) times_one_minus(result, degree);
  return result;
}

}  // namespace

Split split_at_a_pivot(const Monoid& monoid, const WordList& generators) {
  const std::vector<u32> uses = uses_of_variables(monoid, generators);
  const size_t common = size_t(std::max_element(uses.begin(), uses.end()) - uses.begin());
  std::vector<u64> exponents;
  for (size_t i = 0; i < generators.size(); ++i)
    if (const u64 e = monoid.exponent(generators[i], common)) exponents.push_back(e);
  // The lower median is below any pure power of the variable, so both parts get simpler.
  std::sort(exponents.begin(), exponents.end());
  Scratch pivot(monoid.words());
  monoid.put(pivot, common, exponents[(exponents.size() - 1) / 2]);
  WordList sum(monoid.words());
  sum.push(pivot);
  for (size_t i = 0; i < generators.size(); ++i)
    if (!monoid.divides(pivot, generators[i])) sum.push(generators[i]);
  return {std::move(sum), quotient(monoid, generators, pivot), bare_degree(monoid, pivot)};
}

void add_shifted(Numerator& to, const Numerator& from, u64 shift, u64 factor) {
  for (const auto& [degree, coefficient] : from)
    if (!(to[degree + shift] += factor * coefficient)) to.erase(degree + shift);
}

void times_one_minus(Numerator& numerator, u64 degree) {
  add_shifted(numerator, Numerator(numerator), degree, ~u64{0});
}

u64 HilbertSeries::missing(const Numerator& goal, u64 degree) const {
  const auto coefficient = [&](const Numerator& of) {
    return of.contains(degree) ? of.at(degree) : 0;
  };
  return coefficient(numerator_) - coefficient(goal);
}

u64 HilbertSeries::add(Monomial m) {
  u64 work = 0;
  add_shifted(numerator_, numerator_of(monoid_, quotient(monoid_, generators_, m), work),
              monoid_.degree(m), ~u64{0});
  generators_.push(m);
  return work;
}

}  // namespace ssg
