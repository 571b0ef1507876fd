// Each way to spare rows must give the echelon form of the rows themselves, and for less work.
#include <map>
#include <random>

#include "check.hpp"
#include "fields/composite.hpp"
#include "fields/fields.hpp"
#include "matrix/elimination.hpp"

using namespace ssg;
using Words = std::vector<u64>;

namespace {

std::mt19937_64 random_bits;

// A matrix whose lines each have a pattern and a source of their own.
struct Sample {
  const Field& field;
  u64 bound;  // of the first word of a coefficient; the other words are zero
  Matrix matrix{};
  Sources sources{};
  std::vector<Buffer> coefficients{};

  // The tail has random coefficients in the n columns from `first` on.
  Line line(u32 lead, u32 first, u32 n) {
    u32* const columns = matrix.patterns.take(n);
    Words words(n * field.limbs);
    for (u32 j = 0; j < n; ++j) {
      columns[j] = first + j;
      words[j * field.limbs] = n == 1 ? 1 : random_bits() % bound;
    }
    field.read(coefficients.emplace_back(field.row(n)).data(), words.data(), n);
    sources.push_back(coefficients.back().data());
    matrix.columns = std::max(matrix.columns, first + n);
    return {columns, n, lead, u32(sources.size() - 1), matrix.reducers.patterns++};
  }
};

struct Result {
  std::map<std::pair<u32, u32>, Words> entries;  // by lead and column
  size_t rank = 0;
  u64 multiply_adds;
  std::vector<u32> origins{};
};

Result reduced(const Sample& sample, Chance chance, unsigned threads = 1,
               Goal goal = Goal::reduced_echelon) {
  Observer observer;
  Run run(observer, threads, 0);
  const Run::Scope scope(run);
  const Field& field = sample.field;
  const Eliminated eliminated = eliminate(field, sample.matrix, sample.sources, goal, none, chance);
  CHECK(eliminated.rows_reduced == sample.matrix.rows.size());
  Result result{{}, 0, eliminated.multiply_adds};
  Buffer element = field.row(1);
  i64 last_origin = -1;
  for (const Block& block : eliminated.blocks) {
    for (size_t i = 0; i < block.size(); ++i, ++result.rank) {
      CHECK(std::exchange(last_origin, block.origins[i]) < block.origins[i]);
      result.entries[{block.leads[i], block.leads[i]}] = {};
      result.origins.push_back(block.origins[i]);
      for (size_t j = 0; j < block.columns.size(); ++j) {
        if (field.is_zero(block.row(i), j)) continue;
        field.copy(element.data(), 0, block.row(i), j);
        Words& words = result.entries[{block.leads[i], block.columns[j]}] = Words(field.limbs);
        field.write(words.data(), element.data(), 1);
      }
    }
  }
  CHECK(last_origin < i64(sample.matrix.rows.size()));
  return result;
}

// Each row meets all reducers. One in `period` is new, and so is the very last; the others are
// copies of the first.
Sample dense(const Field& field, u64 bound, u32 period, u32 columns = 350) {
  constexpr u32 reducers = 150;
  Sample sample{field, bound};
  for (u32 c = 0; c < reducers; ++c)
    sample.matrix.reducers.lines.push_back(sample.line(c, c + 1, columns - c - 1));
  const u32 count = field.packed() ? 12000 : 1500;
  Vec<Line>& rows = sample.matrix.rows;
  for (u32 i = 0, next = reducers; i < count; ++i) {
    const bool is_new = i % (period * count / 1500) == 0 || i + 1 == count;
    rows.push_back(is_new ? sample.line(0, next++, 1) : rows[0]);
  }
  sample.matrix.reducers.plan();
  return sample;
}

void few_pivots(const Field& field, u64 bound) {
  for (const u32 period : {20, 1500}) {
    const Sample sample = dense(field, bound, period);
    const Result expected = reduced(sample, {});
    CHECK(expected.rank == 1500 / period + 1);
    for (const unsigned threads : {1, 3}) {
      const Result found = reduced(sample, {random_bits()}, threads);
      CHECK(found.entries == expected.entries);
      if (threads == 1) CHECK(3 * found.multiply_adds < 2 * expected.multiply_adds);
    }
  }
}

// Probes keep the origins, and must find the pivot in the very last row.
void probes(const Field& field, u64 bound) {
  const u64 rows = field.packed() ? 12000 : 1500;
  for (const auto& [columns, seed] : {std::pair(153u, std::optional<u64>()), {350u, 7}}) {
    if (seed && bound < 1000) continue;  // it would take too many
    const Sample sample = dense(field, bound, 1500, columns);
    u64 terms = 0;
    for (const Line& line : sample.matrix.reducers.lines) terms += line.length;
    for (const unsigned threads : {1, 3}) {
      const Result found = reduced(sample, {seed, true}, threads);
      CHECK(found.entries == reduced(sample, {1}).entries);
      if (bound > 1000) CHECK(found.origins == std::vector<u32>({0, u32(rows - 1)}));
      // Rows of bits cost less than probes do.
      if (threads == 1 && !field.packed()) CHECK(3 * found.multiply_adds < rows * terms);
    }
  }
}

// A guess that no row gives a pivot saves the first group, and does no harm if it is wrong.
void guesses(const Field& field, u64 bound) {
  const Sample barren = dense(field, bound, 1500), fruitful = dense(field, bound, 10);
  for (const Sample* sample : {&barren, &fruitful})
    CHECK(reduced(*sample, {1, false, 0}).entries == reduced(*sample, {}).entries);
  CHECK(2 * reduced(barren, {1, false, 0}).multiply_adds < reduced(barren, {1}).multiply_adds);
}

// Each row holds one column, behind which a long chain of reducers lies. The chain is run once.
void tails_behind_one_column(const Field& field) {
  constexpr u32 rows = 400, chain = 200, end = rows + chain + 20;
  Sample sample{field, 1000};
  for (u32 i = 0; i < rows; ++i) sample.matrix.rows.push_back(sample.line(i, rows, 1));
  for (u32 c = rows; c < rows + chain; ++c)
    sample.matrix.reducers.lines.push_back(sample.line(c, c + 1, end - c - 1));
  sample.matrix.reducers.plan();
  const Result all = reduced(sample, {}, 1, Goal::tails);
  sample.matrix.rows.resize(1);
  const Result one = reduced(sample, {}, 1, Goal::tails);
  CHECK(all.entries.size() == rows * one.entries.size());
  for (const auto& [place, words] : one.entries)
    if (place.second) CHECK(all.entries.at({rows - 1, place.second}) == words);
  CHECK(all.multiply_adds < 10 * one.multiply_adds);
}

// The first rows run down a long chain of binomials to zero, and so invite combinations. All the
// later rows are independent binomials, whose combinations are dense.
void late_pivots(const Field& field) {
  constexpr u32 chain = 300, barren = 256, pivots = 3000;
  Sample sample{field, 2};
  for (u32 c = 0; c < chain; ++c) sample.matrix.reducers.lines.push_back(sample.line(c, c + 1, 1));
  for (u32 i = 0; i < barren; ++i) sample.matrix.rows.push_back(sample.line(0, chain, 1));
  for (u32 i = 0; i < pivots; ++i)
    sample.matrix.rows.push_back(sample.line(chain + 2 * i, chain + 2 * i + 1, 1));
  sample.matrix.reducers.plan();
  const Result expected = reduced(sample, {});
  CHECK(expected.rank == pivots);
  for (const unsigned threads : {1, 3}) {
    const Result found = reduced(sample, {1}, threads);
    CHECK(found.entries == expected.entries);
    CHECK(found.multiply_adds < u64{pivots} * pivots * pivots / 100);
  }
}

}  // namespace

int main() {
  const Loops& loops = **available_loops();
  const u64 ones = ~u64{0};
  const std::pair<Words, Words> fields[] = {
      {{2}, {}},         {{3}, {}},     {{32003}, {}},          {{2147483647}, {}},
      {{ones - 58}, {}}, {{2}, {1, 1}}, {{ones, ones / 2}, {}}, {{3}, {1, 2, 0, 0, 0}}};
  for (const auto& [p, modulus] : fields) {
    context = "characteristic " + std::to_string(p[0]) + ", " + std::to_string(modulus.size());
    few_pivots(*make_field(p, modulus, loops), p[0]);
    probes(*make_field(p, modulus, loops), p[0]);
  }
  context = "guesses";
  guesses(*make_field({2147483647}, {}, loops), 2147483647);
  context = "tails";
  tails_behind_one_column(*make_field({32003}, {}, loops));
  context = "late pivots";
  late_pivots(*make_field({32003}, {}, loops));
  late_pivots(*make_field({ones - 58}, {}, loops));

  context = "a composite modulus";
  const auto ring = make_integers_modulo({u64{4294967291} * 2147483647}, loops);
  const Sample sample = dense(*ring, 1000, 1500);
  CHECK(reduced(sample, {1}).multiply_adds == reduced(sample, {}).multiply_adds);
  return report();
}
