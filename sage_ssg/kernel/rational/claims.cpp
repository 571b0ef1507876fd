#include "rational/claims.hpp"

#include <cmath>

namespace ssg {
namespace {

constexpr size_t max_classes = 16;

// What the bound needs to know of a polynomial.
struct Height {
  u32 group = none;      // the class of its denominator; none if that is one
  double magnitude = 0;  // no coefficient exceeds two to this power
};

// Denominators that are much alike form a class, and count as its least common multiple.
struct Heights {
  std::map<u32, Height> by_id;
  Vec<double> class_bits;
};

Heights measure(const Gmp& gmp, const Claim& claim, const ExactRows& rows) {
  Heights heights;
  for (const Vec<Line>* lines : {&claim.matrix.rows, &claim.matrix.reducers.lines})
    for (const Line& line : *lines) heights.by_id[claim.sources[line.source]];
  std::vector<Integer> multiples;
  Integer multiple(gmp);
  for (auto& [id, height] : heights.by_id) {
    checkpoint();
    const Fractions& fractions = rows.at(id);
    const Mpz denominator = fractions.denominator();
    size_t most = 0;
    for (size_t j = 0; j < fractions.numerators.size(); ++j)
      most = std::max(most, fractions.numerators[j].bits());
    height.magnitude = double(most) - double(denominator.bits()) + 1;
    if (denominator.is_one()) continue;
    // The class that inflates it, or is inflated by it, the least.
    double least = multiples.size() < max_classes ? 8 + double(denominator.bits()) / 8 : HUGE_VAL;
    for (u32 c = u32(multiples.size()); c-- && least > 0;) {
      const size_t smaller = std::min(denominator.bits(), multiples[c].bits());
      if (double(std::max(denominator.bits(), multiples[c].bits()) - smaller) >= least) continue;
      gmp.lcm(&multiple, &multiples[c], &denominator);
      if (double(multiple.bits() - smaller) < least)
        least = double(multiple.bits() - smaller), height.group = c;
    }
    if (height.group == none) height.group = u32(multiples.size()), multiples.emplace_back(gmp, 1);
    gmp.lcm(&multiples[height.group], &multiples[height.group], &denominator);
  }
  for (const Integer& value : multiples) heights.class_bits.push_back(double(value.bits()));
  return heights;
}

// Bits enough for the numerator of any entry that the reducers leave.
//
// An entry is a sum over paths, each a row's coefficient times coefficients of reducers. So a
// column's denominator divides the product of the classes, each to the most times that a path to it
// uses the class; and its size is at most the number of summands times the largest.
double bound(const Gmp& gmp, const Claim& claim, const ExactRows& rows) {
  struct Column {
    std::array<float, max_classes> uses{};  // counts, exact as they stay below 2^24
    double magnitude = -HUGE_VAL;
    double summands = 1;
  };
  const Matrix& matrix = claim.matrix;
  const Heights heights = measure(gmp, claim, rows);
  Vec<Column> columns(matrix.columns);
  Poller poller;
  const auto pass_on = [&](Column from, const Line& line, double summands) {
    const Height& height = heights.by_id.at(claim.sources[line.source]);
    if (height.group != none && ++from.uses[height.group] >= 0x1p24f)
      throw std::overflow_error("a reduction is too long to be proved");
    from.magnitude += height.magnitude + std::log2(from.summands) + 0x1p-10;
    for (u32 j = 0; j < line.length; ++j) {
      Column& to = columns[line.columns[j]];
      for (size_t c = 0; c < max_classes; ++c) to.uses[c] = std::max(to.uses[c], from.uses[c]);
      to.magnitude = std::max(to.magnitude, from.magnitude);
      to.summands += summands;
    }
    poller.step(4 * line.length);
  };
  // Each row is on its own, and is the first summand of every column.
  for (const Line& row : matrix.rows) {
    columns[row.lead].magnitude = std::max(columns[row.lead].magnitude, 0.0);
    pass_on({{}, 0, 1}, row, 0);
  }
  for (const Line& reducer : matrix.reducers.lines)
    pass_on(std::exchange(columns[reducer.lead], {}), reducer, 1);
  double most = 0;
  for (const Column& column : columns) {
    double bits = column.magnitude + std::log2(column.summands);
    for (size_t c = 0; c < heights.class_bits.size(); ++c)
      bits += column.uses[c] * heights.class_bits[c];
    most = std::max(most, bits);
  }
  return most + 2;
}

enum class Verdict { holds, fails, unusable };

// The claims that want more than `known` bits, modulo one batch.
Verdict check(const Gmp& gmp, const Loops& loops, const Batch& batch, const Vec<Claim>& claims,
              const Vec<double>& wanted, double known, const ExactRows& rows) {
  const ResidueRing ring(batch.data(), loops);
  std::map<u32, Buffer> images;
  for (size_t c = 0; c < claims.size(); ++c) {
    if (wanted[c] <= known) continue;
    const Claim& claim = claims[c];
    Sources sources(claim.sources.size());
    for (const Vec<Line>* lines : {&claim.matrix.rows, &claim.matrix.reducers.lines}) {
      for (const Line& line : *lines) {
        if (sources[line.source]) continue;
        Buffer& image = images[claim.sources[line.source]];
        if (!image.data()) {
          auto row = residues_of(gmp, rows.at(claim.sources[line.source]), ring, batch.data());
          if (!row) return Verdict::unusable;
          image = std::move(*row);
        }
        sources[line.source] = image.data();
      }
    }
    if (!eliminate(ring, claim.matrix, sources, Goal::echelon, 1).blocks.empty())
      return Verdict::fails;
    if (!claim.round || known > 0) continue;
    // Independence modulo one prime is independence.
    bool independent = true;
    claim.round->replay(ring, sources, independent);
    if (ring.spoiled()) return Verdict::unusable;
    if (!independent) return Verdict::fails;
  }
  return Verdict::holds;
}

}  // namespace

bool claims_hold(const Gmp& gmp, const Loops& loops, const Vec<Claim>& claims,
                 const ExactRows& rows, PrimeSource primes) {
  Vec<double> wanted;
  double most = 0;
  size_t work = 0;
  for (const Claim& claim : claims) {
    most = std::max(most, wanted.emplace_back(bound(gmp, claim, rows)));
    work += 100 * claim.matrix.columns * claim.matrix.rows.size();
  }
  const auto bits_of = [](const Batch& batch) {
    return batch.size() * std::log2(batch.back()) - 0x1p-10;
  };
  for (double known = 0; known < most;) {
    observer().advance("proof", u64(known), u64(most));
    // Each batch counts on those before it. If one of them is unusable, the later ones are dropped.
    const unsigned threads = known > 0 ? threads_for(work) : 1;
    Vec<Batch> batches;
    Vec<double> before{known};
    while (batches.size() < (known > 0 ? 4 * threads : 1) && before.back() < most)
      before.push_back(before.back() + bits_of(batches.emplace_back(primes.next_batch())));
    Vec<Verdict> verdicts(batches.size());
    parallel_for(threads, batches.size(), [&](unsigned, size_t b) {
      verdicts[b] = check(gmp, loops, batches[b], claims, wanted, before[b], rows);
    });
    if (std::find(verdicts.begin(), verdicts.end(), Verdict::fails) != verdicts.end()) return false;
    known = before[size_t(std::find(verdicts.begin(), verdicts.end(), Verdict::unusable) -
                          verdicts.begin())];
  }
  observer().advance("proof", u64(most), u64(most));
  return true;
}

}  // namespace ssg
