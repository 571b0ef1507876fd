#include "boolean/polynomials.hpp"

#include <span>

namespace ssg::boolean {
namespace {

// The terms are sorted, and agree in their first `depth` variables, which are left out.
Id sum_from(Forest& forest, std::span<const Monomial> terms, size_t depth, Poller& poller) {
  size_t first = 0;
  while (first < terms.size() && terms[first].size() == depth) ++first;
  Id f = first % 2;
  for (size_t end = terms.size(), begin = end; end > first; end = begin) {
    const u32 variable = terms[end - 1][depth];
    while (begin > first && terms[begin - 1][depth] == variable) --begin;
    poller.step(40);
    const Id with = sum_from(forest, terms.subspan(begin, end - begin), depth + 1, poller);
    f = polynomial(forest, variable, with, f);
  }
  return f;
}

}  // namespace

Id sum(Forest& forest, Id f, Id g) {
  if (f > g) std::swap(f, g);
  if (f == zero || f == g) return f == zero ? g : zero;
  return forest.remembered(Operation::sum, f, g, [&] {
    const u32 x = forest.top(f, g);
    const Node a = parts(forest, f, x), b = parts(forest, g, x);
    const Id with = sum(forest, a.with, b.with);
    return polynomial(forest, x, with, sum(forest, a.without, b.without));
  });
}

Id product(Forest& forest, Id f, Id g) {
  if (f > g) std::swap(f, g);
  if (f <= one || f == g) return f == zero ? zero : g;
  return forest.remembered(Operation::product, f, g, [&] {
    const u32 x = forest.top(f, g);
    Node a = parts(forest, f, x), b = parts(forest, g, x);
    if (a.with == zero) std::swap(a, b);
    const Id first = product(forest, a.with, sum(forest, b.with, b.without));
    const Id with = sum(forest, first, product(forest, a.without, b.with));
    return polynomial(forest, x, with, product(forest, a.without, b.without));
  });
}

Id sum_of(Forest& forest, std::vector<Monomial> terms) {
  for (Monomial& term : terms) std::sort(term.begin(), term.end());
  ssg::sort(terms, std::less<>());
  Poller poller;
  return sum_from(forest, terms, 0, poller);
}

Id joined(Forest& forest, u32 variable, Id with, Id without) {
  if (variable < forest.top(with, without)) return polynomial(forest, variable, with, without);
  return sum(forest, product(forest, polynomial(forest, variable, one, zero), with), without);
}

bool is_linear(const Forest& forest, Id f) {
  while (forest[f].with == one) f = forest[f].without;
  return f <= one;
}

Monomial variables_of(Forest& forest, Id f) {
  Monomial found;
  for (const Id node : forest.nodes_of({f})) found.push_back(forest[node].variable);
  std::sort(found.begin(), found.end());
  found.erase(std::unique(found.begin(), found.end()), found.end());
  return found;
}

void Rules::define(u32 variable, Id value) {
  if (variable >= values_.size()) values_.resize(variable + 1, none);
  values_[variable] = value;
  if (variable >= first_) ++epoch_, first_ = none;
}

void Rules::add_divisor(Id lead, Id polynomial) {
  if (divisors_.emplace(lead, polynomial).second) leads_ = sum(forest_, leads_, lead);
}

Id Rules::reduced(Id f) {
  Id remainder = zero;
  for (f = substituted(f);;) {
    const Id kept = standard(f, leads_);
    remainder = sum(forest_, remainder, kept);
    if ((f = sum(forest_, f, kept)) == zero) return remainder;
    const Id lead = divisor(f, leads_);
    f = sum(forest_, f, product(forest_, quotient(f, lead), divisors_.at(lead)));
  }
}

Id Rules::substituted(Id f) {
  const auto [x, with, without] = forest_[f];
  first_ = std::min(first_, x);
  if (x >= values_.size()) return f;
  return forest_.remembered(Operation::substituted, f, epoch_, [&] {
    const Id rest = substituted(without);
    if (values_[x] == none) return polynomial(forest_, x, substituted(with), rest);
    if ((values_[x] = substituted(values_[x])) == zero) return rest;
    return sum(forest_, product(forest_, values_[x], substituted(with)), rest);
  });
}

Id Rules::standard(Id f, Id leads) {
  while (forest_[leads].variable < forest_[f].variable) leads = forest_[leads].without;
  if (leads <= one) return leads == zero ? f : zero;
  return forest_.remembered(Operation::standard, f, leads, [&] {
    const Node a = forest_[f], b = parts(forest_, leads, a.variable);
    const Id with = standard(standard(a.with, b.with), b.without);
    return polynomial(forest_, a.variable, with, standard(a.without, b.without));
  });
}

Id Rules::divisor(Id f, Id leads) {
  while (forest_[leads].variable < forest_[f].variable) leads = forest_[leads].without;
  if (leads <= one) return leads;
  return forest_.remembered(Operation::divisor, f, leads, [&] {
    const Node a = forest_[f], b = parts(forest_, leads, a.variable);
    const Id later = divisor(a.with, b.without);
    return later ? later : polynomial(forest_, a.variable, divisor(a.with, b.with), zero);
  });
}

Id Rules::quotient(Id f, Id monomial) {
  if (monomial == one) return f;
  const Node a = forest_[f], b = forest_[monomial];
  if (b.variable < a.variable) return zero;
  if (b.variable == a.variable) return quotient(a.with, b.with);
  return forest_.remembered(Operation::quotient, f, monomial, [&] {
    const Id with = quotient(a.with, monomial);
    return polynomial(forest_, a.variable, with, quotient(a.without, monomial));
  });
}

}  // namespace ssg::boolean
