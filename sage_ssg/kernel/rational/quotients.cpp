#include "rational/quotients.hpp"

#include <cmath>
#include <numeric>

namespace ssg {
namespace {

using Residue = std::array<u64, 4>;  // the bytes of one, modulo a batch
static_assert(sizeof(Residue) == primes_per_element * sizeof(i32));

constexpr size_t lanes_of_a_group = 8;
// The quotients of so many bytes are lifted at a time.
constexpr size_t bytes_at_once = size_t{1} << 24, most_groups = 64;

// The greatest number of batches with which quotients are clearly cheaper than plain checks.
size_t most_batches(const Matrix& matrix, size_t plain_batches, size_t spare) {
  double terms = 0;
  for (const Line& line : matrix.reducers.lines) terms += line.length + 20;
  // The nanoseconds for one quotient: to apply it in one batch, and to lift it from b.
  const double apply = terms / double(matrix.reducers.lines.size() + 1);
  const auto lift = [&](double b) { return b * (15 + double(spare) / 32); };
  double b = 0;
  while (3 * ((b + 1) * apply + lift(b + 1)) < 2 * double(plain_batches) * apply) ++b;
  return size_t(b);
}

}  // namespace

// False if a prime divides a denominator, a row is left, or other quotients are zero than before.
bool QuotientTest::divide_in(size_t batch, const Claim& claim, size_t row, std::span<Group> groups,
                             std::optional<Lanes>& kept) {
  const Field& field = batches_[batch]->field();
  Sources sources(claim.sources.size());
  for (size_t s = 0; s < sources.size(); ++s) {
    if (claim.sources[s] == none) continue;
    const ExactRow* const exact = rows_.at(claim.sources[s]).get();
    if (!images_[batch].contains(exact)) {
      std::optional<Buffer> image = batches_[batch]->of(exact->numbers);
      if (!image) return false;
      images_[batch][exact] = std::move(*image);
    }
    sources[s] = images_[batch][exact].data();
  }
  const Matrix& matrix = claim.matrix;
  Lanes& lanes = kept ? *kept : kept.emplace(field, matrix.columns, lanes_of_a_group);
  lanes.pass_to(field);
  Vec<u64> used;
  Vec<Residue> quotients;
  for (Group& group : groups) {
    const size_t count = std::min(lanes_of_a_group, matrix.rows.size() - row);
    lanes.start(count);
    for (unsigned lane = 0; lane < count; ++lane) {
      const Line& line = matrix.rows[row++];
      lanes.load(lane, &line.lead, {field.minus_one()}, 1);
      lanes.load(lane, line.columns, {sources[line.source]}, line.length);
    }
    used.clear(), quotients.clear();
    lanes.reduce(
        matrix.reducers, [&](const Line& line) { return Slice{sources[line.source]}; },
        [](const Line&) { return 0u; },
        [&](const Line& line, const u8* factors) {
          for (unsigned lane = 0; lane < count; ++lane) {
            Residue quotient;
            std::memcpy(&quotient, factors + lane * sizeof quotient, sizeof quotient);
            if (!(quotient[0] | quotient[1] | quotient[2] | quotient[3])) continue;
            used.push_back(u64{line.lead} * lanes_of_a_group + lane);
            quotients.push_back(quotient);
          }
        });
    if (!batch) group.places = used;
    if (!lanes.unload().columns.empty() || used != group.places) return false;
    group.quotients[batch] = Buffer(quotients.size() * sizeof(Residue), false);
    std::ranges::copy(quotients, reinterpret_cast<Residue*>(group.quotients[batch].data()));
  }
  return true;
}

// Brings the groups' quotients up to so many batches.
bool QuotientTest::divide(const Claim& claim, size_t first_row, std::span<Group> groups,
                          size_t batches) {
  while (batches_.size() < batches) {
    Modulus modulus;
    for (u64 p = batches_.empty() ? u64{1} << 31 : batches_.back()->modulus().primes.back();
         modulus.primes.size() < primes_per_element;)
      modulus.primes.push_back(p = previous_prime(p));
    images_.resize(batches);
    batches_.push_back(std::make_unique<Residues>(gmp_, loops_, domain_, std::move(modulus)));
  }
  size_t done = groups[0].quotients.size();
  for (Group& group : groups) group.quotients.resize(batches);
  const u64 work = 2 * claim.matrix.work * groups.size() * lanes_of_a_group /
                   (claim.matrix.rows.size() + lanes_of_a_group);
  observer().spend(work * (batches - done));
  const unsigned threads = threads_for(work * (batches - done));
  lanes_.resize(std::max<size_t>(lanes_.size(), threads));
  std::atomic<bool> fit = done || divide_in(done++, claim, first_row, groups, lanes_[0]);
  parallel_for(threads, batches - done, [&](unsigned thread, size_t b) {
    if (fit && !divide_in(done + b, claim, first_row, groups, lanes_[thread])) fit = false;
  });
  return fit;
}

// Whether the quotients and a common denominator, which begins as a guess, leave so many bits of
// the modulus to spare.
bool QuotientTest::are_short(const Group& group, Integer& denominator, size_t spare) {
  const size_t batches = group.quotients.size();
  const Reconstructor& primes =
      reconstructors_.try_emplace(batches, gmp_, batches_, batches).first->second;
  Reconstructor::Multiplier multiplier = primes.multiplier(denominator);
  for (int tries = 0; tries < 6; ++tries) {
    const size_t bits = multiplier.number.bits();
    if (double(bits + spare) >= double(batches) * bits_of_a_batch) return false;
    const size_t large =
        primes.first_large(group.quotients, group.places.size(), multiplier, spare);
    if (large == group.places.size()) return true;
    if (tries
            ? !primes.extend(multiplier, group.quotients, large) || multiplier.number.bits() == bits
            : !primes.find_denominator(multiplier, group.quotients, group.places.size()))
      return false;
    denominator = multiplier.number;
  }
  return false;
}

// Let the quotients be Q / D, and L a common denominator of the sources. Then L times the sum of D
// times a row and Q times the reducers is a vector of integers, which all the primes divide.
size_t QuotientTest::proved_rows(const Claim& claim, size_t plain_batches) {
  const Matrix& matrix = claim.matrix;
  lanes_.clear();
  Integer common(gmp_, 1), denominator(gmp_, 1);
  double magnitude = 0;
  for (const u32 id : claim.sources) {
    if (id == none) continue;
    const Mpz own = rows_.at(id)->numbers.denominator();
    gmp_.lcm(&common, &common, &own);
    if (double(common.bits()) >= double(plain_batches) * bits_of_a_batch / 3) return 0;
    magnitude = std::max(magnitude, magnitude_of(rows_.at(id)->numbers));
    checkpoint();
  }
  const size_t spare =
      common.bits() + std::bit_width(matrix.reducers.lines.size() + 1) + size_t(magnitude) + 1;
  const size_t most = most_batches(matrix, plain_batches, spare);
  size_t batches = size_t(1.5 * double(spare) / bits_of_a_batch) + 1, at_once = 1, row = 0;
  while (row < matrix.rows.size() && batches <= most) {
    Vec<Group> groups(std::min(at_once, (matrix.rows.size() - row - 1) / lanes_of_a_group + 1));
    size_t longest = 0;
    for (size_t g = 0; g < groups.size();) {
      if (batches > most || (groups[g].quotients.size() < batches &&
                             !divide(claim, row, std::span(groups).subspan(g), batches)))
        return row;
      if (are_short(groups[g], denominator, spare)) {
        longest = std::max(longest, groups[g].places.size());
        groups[g++] = {};
        row += lanes_of_a_group;
      } else {
        batches += 1 + batches / 6;
      }
    }
    const size_t bytes = batches * batches_[0]->field().bytes(longest + 1);
    at_once = std::clamp<size_t>(bytes_at_once / bytes, 1, std::min(4 * at_once, most_groups));
  }
  return std::min(row, matrix.rows.size());
}

}  // namespace ssg
