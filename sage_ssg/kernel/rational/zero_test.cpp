#include "rational/zero_test.hpp"

#include <cmath>

#include "matrix/elimination.hpp"
#include "rational/quotients.hpp"

namespace ssg {

ZeroTest::ZeroTest(const Gmp& gmp, const Loops& loops, const Domain& domain, Vec<Claim> claims,
                   const ExactRows& rows)
    : gmp_(gmp),
      loops_(loops),
      domain_(domain),
      claims_(std::move(claims)),
      rows_(rows),
      degrees_(domain.has_free_parameters() ? domain.parameters : 0) {
  for (const Claim& claim : claims_) {
    const Size size = bound_remainders(gmp, domain, claim, rows);
    needs_.push_back(domain.finite ? 1 : size_t(size.bits / bits_of_a_batch) + 1);
    for (size_t t = 0; t < degrees_.size(); ++t)
      degrees_[t] = std::max(degrees_[t], size.degrees[t]);
  }
}

std::set<size_t> ZeroTest::shortened() {
  const bool has_quotients = !domain_.finite && !domain_.parameters;
  for (QuotientTest test(gmp_, loops_, rows_); has_quotients && tried_ < claims_.size(); ++tried_) {
    Vec<Line>& rows = claims_[tried_].matrix.rows;
    const size_t proved = test.proved_rows(claims_[tried_], needs_[tried_]);
    rows.erase(rows.begin(), rows.begin() + std::ptrdiff_t(proved));
    if (rows.empty()) needs_[tried_] = 0;
  }
  std::set<size_t> numbers;
  for (size_t number = batches(); number--;) numbers.insert(number);
  return numbers;
}

double ZeroTest::work() const {
  double work = 0;
  std::map<u32, size_t> reductions;  // of each source, modulo a batch
  for (size_t c = 0; c < claims_.size(); ++c) {
    double terms = 0;
    for (const Line& line : claims_[c].matrix.reducers.lines) terms += line.length + 20;
    work += double(needs_[c]) * (20'000 + terms * double(claims_[c].matrix.rows.size() + 8) / 4);
    for (const u32 id : claims_[c].sources)
      if (id != none) reductions[id] = std::max(reductions[id], needs_[c]);
  }
  for (const auto& [id, count] : reductions)
    work += double(count) * double(1000 + 2 * rows_.at(id)->numbers.numerators.limbs());
  const double values =
      domain_.finite ? Residues(gmp_, loops_, domain_, {}).random_choices() : 0x1p30;
  for (const double degree : degrees_) work *= 4 * degree < values ? degree + 1 : HUGE_VAL;
  return work;
}

// The claims that need one batch, at its modulus.
class ZeroTest::Check {
 public:
  Check(const ZeroTest& test, size_t number, const Modulus& modulus)
      : test_(test),
        residues_(test.gmp_, test.loops_, test.domain_, modulus),
        field_(residues_.field()),
        point_(field_.row(test.domain_.parameters)),
        random_(number) {
    for (size_t c = 0; c < test.claims_.size(); ++c)
      if (number < test.needs_[c]) claims_.push_back(&test.claims_[c]);
  }

  Verdict run() {
    for (const Claim* claim : claims_) {
      for (const u32 id : claim->sources) {
        const ExactRow* const row = id == none ? nullptr : test_.rows_.at(id).get();
        if (!row || images_.contains(row)) continue;
        std::optional<Buffer> image = residues_.of(row->numbers);
        if (!image) return Verdict::unusable;
        images_[row] = std::move(*image);
      }
    }
    if (!test_.domain_.degree) return on_grid(0);
    // A number that vanishes at every root modulo p is p times an algebraic integer.
    const Buffer roots = residues_.roots();
    for (size_t i = 0; i < test_.domain_.degree; ++i) {
      field_.copy(point_.data(), 0, roots.data(), i);
      if (const Verdict verdict = at_point(); verdict != Verdict::holds) return verdict;
    }
    return Verdict::holds;
  }

 private:
  // At more values of this parameter than its degree, each with such a grid of the later ones.
  Verdict on_grid(size_t t) {
    if (t == test_.degrees_.size()) return at_point();
    std::set<std::string> used;
    for (double left = test_.degrees_[t] + 1, misses = 0; left > 0; checkpoint()) {
      if (2 * double(used.size()) > residues_.random_choices()) return Verdict::unusable;
      const Buffer value = residues_.random(1, random_);
      if (!used.emplace(value.data(), value.data() + field_.bytes(1)).second) continue;
      field_.copy(point_.data(), t, value.data(), 0);
      const Verdict verdict = on_grid(t + 1);
      if (verdict == Verdict::fails) return verdict;
      misses = verdict == Verdict::unusable ? misses + 1 : 0;
      if (misses > 8) return Verdict::unusable;
      left -= !misses;
    }
    return Verdict::holds;
  }

  Verdict at_point() const {
    const size_t parameters = test_.domain_.parameters;
    std::map<const ExactRow*, Buffer> tails;
    for (const auto& [row, image] : images_) {
      if (!parameters) break;
      std::optional<Buffer> tail = tail_at(field_, parameters, *row, image.data(), point_.data());
      if (!tail) return Verdict::unusable;
      tails[row] = std::move(*tail);
    }
    for (const Claim* claim : claims_) {
      Sources sources;
      for (const u32 id : claim->sources)
        sources.push_back(id == none
                              ? nullptr
                              : (parameters ? tails : images_).at(test_.rows_.at(id).get()).data());
      if (!eliminate(field_, claim->matrix, sources, Goal::echelon, 1).blocks.empty())
        return Verdict::fails;
    }
    return Verdict::holds;
  }

  const ZeroTest& test_;
  const Residues residues_;
  const Field& field_;
  Buffer point_;
  Random random_;
  Vec<const Claim*> claims_;
  std::map<const ExactRow*, Buffer> images_;
};

ZeroTest::Verdict ZeroTest::check(size_t number, const Modulus& modulus) const {
  if (!domain_.finite && modulus.primes.size() != primes_per_element)
    throw std::invalid_argument("a check needs a whole batch of primes");
  try {
    return Check(*this, number, modulus).run();
  } catch (const VanishedPivot&) {
    return Verdict::unusable;
  }
}

}  // namespace ssg
