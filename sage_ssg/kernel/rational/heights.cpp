// An entry that is left of a row is a sum over paths. A path is a coefficient of the row times one
// coefficient each of a chain of reducers. The sources fall into classes with a common denominator.
// So a column's denominator divides the product of the classes' denominators, each to the most
// times that a path to the column uses the class. And the column's value is at most the number of
// its summands times the largest.
//
// All sizes are logarithms to base two, rounded up: each sum in floating point gets 2^-10 added,
// which exceeds its rounding error as long as the sizes stay below 2^40.
#include "rational/heights.hpp"

#include <cmath>

namespace ssg {
namespace {

constexpr size_t max_classes = 16;
constexpr double rounding = 0x1p-10;

struct Height {
  // Its denominator divides the product of the factors from `first` to below `end`.
  u32 first = 0, end = 0;
  double magnitude = 0;                     // bounds its coefficients, which are fractions
  const IntegerList* numerators = nullptr;  // if so, a coefficient's bound is their bits more
};

struct Heights {
  std::map<u32, Height> by_id;
  Vec<Size> factors;                   // at first the common denominators of the classes
  std::vector<Integer> integers = {};  // the factors themselves, if they are numbers
};

// Integer denominators that are much alike form a class, and count as its least common multiple.
Heights measure_numbers(const Gmp& gmp, const Domain& domain, const Claim& claim,
                        const ExactRows& rows) {
  Heights heights;
  std::vector<Integer>& multiples = heights.integers;
  Integer multiple(gmp);
  // An algebraic number is a sum of `degree` numbers, each times a power of the generator.
  const double degree = double(std::max<size_t>(domain.degree, 1));
  const double powers = std::log2(degree) + (degree - 1) * domain.root_bits;
  for (const u32 id : claim.sources) {
    if (id == none) continue;
    checkpoint();
    const Fractions& fractions = rows.at(id)->numbers;
    const Mpz denominator = fractions.denominator();
    Height& height =
        heights.by_id[id] = {0, 0, 1 - double(denominator.bits()), &fractions.numerators};
    if (domain.degree) height = {0, 0, magnitude_of(fractions) + powers};
    if (denominator.is_one()) continue;
    // The class that inflates it, or is inflated by it, the least.
    u32 group = none;
    double least = multiples.size() < max_classes ? 8 + double(denominator.bits()) / 8 : HUGE_VAL;
    for (u32 c = u32(multiples.size()); c-- && least > 0;) {
      const size_t smaller = std::min(denominator.bits(), multiples[c].bits());
      if (double(std::max(denominator.bits(), multiples[c].bits()) - smaller) >= least) continue;
      gmp.lcm(&multiple, &multiples[c], &denominator);
      if (double(multiple.bits() - smaller) < least)
        least = double(multiple.bits() - smaller), group = c;
    }
    if (group == none) group = u32(multiples.size()), multiples.emplace_back(gmp, 1);
    gmp.lcm(&multiples[group], &multiples[group], &denominator);
    height.first = group, height.end = group + 1;
  }
  for (const Integer& value : multiples) heights.factors.push_back({double(value.bits()), {}});
  return heights;
}

// The denominators of the classes often share most of their primes. Then it is better to bound each
// by the least common multiple of itself and the smaller ones, and to count what each adds to that.
void nest(const Gmp& gmp, Heights& heights) {
  const std::vector<Integer>& classes = heights.integers;
  const Vec<u32> order = sorted_indices(classes.size(), [&](u32 a, u32 b) {
    return std::pair(classes[a].bits(), a) < std::pair(classes[b].bits(), b);
  });
  Vec<u32> rank(order.size());
  Integer multiple(gmp, 1);
  for (u32 i = 0; i < order.size(); ++i) {
    const size_t before = multiple.bits();
    gmp.lcm(&multiple, &multiple, &classes[order[i]]);
    heights.factors[rank[order[i]] = i].bits = double(multiple.bits() - before + 1);
  }
  for (auto& [id, height] : heights.by_id)
    if (height.end) height.end = rank[std::exchange(height.first, 0)] + 1;
}

// The coefficient of the lead, which is the row's denominator, in a form that compares exactly.
std::vector<std::vector<u64>> lead_of(const Gmp& gmp, const ExactRow& row, size_t parameters) {
  const size_t blocks = row.monomials.size() / parameters;
  const Mpz whole = row.numbers.denominator();
  Integer common(gmp), part(gmp);
  std::vector<std::vector<u64>> terms;
  for (size_t b = 0; b < blocks; ++b) {
    const Mpz number = row.numbers.numerators[b * (row.numbers.numerators.size() / blocks)];
    if (!number.size) continue;
    const u32* const monomial = &row.monomials[b * parameters];
    std::vector<u64>& term = terms.emplace_back(monomial, monomial + parameters);
    gmp.gcd(&common, &number, &whole);
    for (const Mpz* side : {&number, &whole}) {
      gmp.divexact(&part, side, &common);
      term.push_back(u64(part.size));
      term.insert(term.end(), part.limbs, part.limbs + part.length());
    }
  }
  std::sort(terms.begin(), terms.end());
  return terms;
}

// Rows with the same polynomial denominator form a class. Times the least common multiple of their
// integer denominators, that polynomial and all their numerators have integer coefficients. The
// class's size bounds the degrees of each, and the sum of the absolute values of its coefficients,
// which bounds that of products. So the magnitudes are zero. Surplus classes are multiplied
// together.
Heights measure_functions(const Gmp& gmp, const Domain& domain, const Claim& claim,
                          const ExactRows& rows) {
  const size_t k = domain.parameters;
  std::map<std::vector<std::vector<u64>>, Vec<u32>> members;
  for (const u32 id : claim.sources)
    if (id != none) members[lead_of(gmp, *rows.at(id), k)].push_back(id), checkpoint();

  Heights heights{{}, Vec<Size>(std::min(members.size(), max_classes), {0, Vec<double>(k)})};
  for (u32 count = 0; const auto& [lead, ids] : members) {
    const u32 group = count++ % max_classes;
    Integer multiple(gmp, 1);
    Size size{0, Vec<double>(k)};
    for (const u32 id : ids) {
      const ExactRow& row = *rows.at(id);
      const Mpz denominator = row.numbers.denominator();
      gmp.lcm(&multiple, &multiple, &denominator);
      size.bits = std::max(size.bits, magnitude_of(row.numbers) + std::log2(row.monomials.size()));
      for (size_t i = 0; i < row.monomials.size(); ++i)
        size.degrees[i % k] = std::max(size.degrees[i % k], double(row.monomials[i]));
      heights.by_id[id] = {group, group + 1};
    }
    heights.factors[group].bits += size.bits + double(multiple.bits()) + rounding;
    for (size_t t = 0; t < k; ++t) heights.factors[group].degrees[t] += size.degrees[t];
  }
  return heights;
}

Size follow_paths(const Claim& claim, const Heights& heights, size_t free_parameters) {
  struct Column {
    std::array<float, max_classes> uses{};  // counts, exact as they stay below 2^24
    double magnitude = -HUGE_VAL;           // of the largest summand
    double summands = 1;
  };
  const Matrix& matrix = claim.matrix;
  Vec<Column> columns(matrix.columns);
  Poller poller;
  const auto pass_on = [&](Column from, const Line& line, double summands) {
    if (from.magnitude == -HUGE_VAL) return;  // no path comes here
    const Height& height = heights.by_id.at(claim.sources[line.source]);
    for (u32 c = height.first; c < height.end; ++c)
      if (++from.uses[c] >= 0x1p24f)
        throw std::overflow_error("a reduction is too long to be proved");
    from.magnitude += height.magnitude + std::log2(from.summands) + rounding;
    for (u32 j = 0; j < line.length; ++j) {
      const size_t bits = height.numerators ? (*height.numerators)[j].bits() : 0;
      if (height.numerators && !bits) continue;
      Column& to = columns[line.columns[j]];
      for (size_t c = 0; c < max_classes; ++c) to.uses[c] = std::max(to.uses[c], from.uses[c]);
      to.magnitude = std::max(to.magnitude, from.magnitude + double(bits));
      to.summands += summands;
    }
    poller.step(6 * line.length);
  };
  // Each row is on its own, and is the first summand of every column.
  for (const Line& row : matrix.rows) {
    columns[row.lead].magnitude = std::max(columns[row.lead].magnitude, 0.0);
    pass_on({{}, 0, 1}, row, 0);
  }
  for (const Line& reducer : matrix.reducers.lines)
    pass_on(std::exchange(columns[reducer.lead], {}), reducer, 1);

  Size most{0, Vec<double>(free_parameters)};
  for (const Column& column : columns) {
    const auto times_uses = [&](auto size_of) {
      double sum = 0;
      for (size_t c = 0; c < heights.factors.size(); ++c)
        sum += column.uses[c] * size_of(heights.factors[c]);
      return sum;
    };
    most.bits = std::max(most.bits, column.magnitude + std::log2(column.summands) + 2 +
                                        times_uses([](const Size& size) { return size.bits; }));
    for (size_t t = 0; t < most.degrees.size(); ++t)
      most.degrees[t] =
          std::max(most.degrees[t], times_uses([&](const Size& size) { return size.degrees[t]; }));
  }
  return most;
}

}  // namespace

double magnitude_of(const Fractions& fractions) {
  size_t most = 0;
  for (size_t j = 0; j < fractions.numerators.size(); ++j)
    most = std::max(most, fractions.numerators[j].bits());
  return double(most) - double(fractions.denominator().bits()) + 1;
}

Size bound_remainders(const Gmp& gmp, const Domain& domain, const Claim& claim,
                      const ExactRows& rows) {
  if (domain.has_free_parameters())
    return follow_paths(claim, measure_functions(gmp, domain, claim, rows), domain.parameters);
  Heights heights = measure_numbers(gmp, domain, claim, rows);
  const Size apart = follow_paths(claim, heights, 0);
  if (apart.bits < bits_of_a_batch || heights.factors.size() < 2) return apart;
  nest(gmp, heights);
  return {std::min(apart.bits, follow_paths(claim, heights, 0).bits), {}};
}

}  // namespace ssg
