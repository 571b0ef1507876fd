#include "boolean/sets.hpp"

namespace ssg::boolean {
namespace {

Id set_of(Forest& forest, u32 variable, Id with, Id without) {
  return with == without ? with : forest.make({variable, with, without});
}

Node halves(const Forest& forest, Id set, u32 variable) {
  return forest[set].variable == variable ? forest[set] : Node{variable, set, set};
}

// The points in both sets, in either, or in just one.
template <Operation operation>
Id combined(Forest& forest, Id s, Id t) {
  if (s > t) std::swap(s, t);
  if (s == t) return operation == Operation::differing ? zero : s;
  if (s == zero) return operation == Operation::both ? zero : t;
  if (s == one && operation != Operation::differing) return operation == Operation::both ? t : one;
  return forest.remembered(operation, s, t, [&] {
    const u32 x = forest.top(s, t);
    const Node a = halves(forest, s, x), b = halves(forest, t, x);
    const Id with = combined<operation>(forest, a.with, b.with);
    return set_of(forest, x, with, combined<operation>(forest, a.without, b.without));
  });
}

constexpr auto both = combined<Operation::both>, either = combined<Operation::either>,
               differing = combined<Operation::differing>;

// The points of the set at which the polynomial is 1.
Id ones(Forest& forest, Id f, Id set) {
  if (f <= one || set == zero) return f == one ? set : zero;
  return forest.remembered(Operation::ones, f, set, [&] {
    const u32 x = forest.top(f, set);
    const Node a = parts(forest, f, x), b = halves(forest, set, x);
    const Id with = b.with ? ones(forest, sum(forest, a.with, a.without), b.with) : zero;
    return set_of(forest, x, with, ones(forest, a.without, b.without));
  });
}

// The terms of f that g lacks.
Id only_in(Forest& forest, Id f, Id g) {
  while (forest[g].variable < forest[f].variable) g = forest[g].without;
  if (f == zero || g == zero || f == g) return f == g ? zero : f;
  return forest.remembered(Operation::only_in, f, g, [&] {
    const Node a = forest[f], b = parts(forest, g, a.variable);
    const Id with = only_in(forest, a.with, b.with);
    return polynomial(forest, a.variable, with, only_in(forest, a.without, b.without));
  });
}

// The sum of the leading monomials of the reduced basis.
Id leads(Forest& forest, Id set) {
  if (set <= one) return set == zero ? one : zero;
  return forest.remembered(Operation::leads, set, 0, [&] {
    const auto [x, with, without] = forest[set];
    const Id later = leads(forest, either(forest, with, without));
    const Id factors = leads(forest, both(forest, with, without));
    return polynomial(forest, x, only_in(forest, factors, later), later);
  });
}

// The reduced polynomial that is 1 on `part`, and 0 on the rest of the set.
Id interpolated(Forest& forest, Id part, Id set) {
  if (part == zero || part == set) return part == zero ? zero : one;
  return forest.remembered(Operation::interpolated, part, set, [&] {
    const u32 x = forest.top(part, set);
    const Node a = halves(forest, part, x), b = halves(forest, set, x);
    const Id twice = both(forest, b.with, b.without);
    const Id jumps = both(forest, differing(forest, a.with, a.without), twice);
    const Id with = interpolated(forest, jumps, twice);
    // Where the set has a point only with x = 1, the other part makes up for `with`.
    const Id once = differing(forest, b.with, twice);
    const Id missing = differing(forest, both(forest, a.with, once), ones(forest, with, once));
    const Id rest = either(forest, a.without, missing);
    return polynomial(forest, x, with,
                      interpolated(forest, rest, either(forest, b.with, b.without)));
  });
}

}  // namespace

Id zeros(Forest& forest, Id f, Id set) { return ones(forest, sum(forest, f, one), set); }

Id with_point(Forest& forest, Id set, const std::vector<u32>& variables, const u8* values) {
  Id point = one;
  for (size_t i = variables.size(); i--;)
    point = set_of(forest, variables[i], values[i] ? point : zero, values[i] ? zero : point);
  return either(forest, set, point);
}

std::vector<std::pair<Id, Id>> vanishing(Forest& forest, Id set) {
  std::vector<std::pair<Id, Id>> basis;
  for_each_term(forest, leads(forest, set), [&](const Monomial& term) {
    const Id lead = sum_of(forest, {term});
    const Id tail = interpolated(forest, ones(forest, lead, set), set);
    basis.emplace_back(lead, sum(forest, lead, tail));
  });
  return basis;
}

}  // namespace ssg::boolean
