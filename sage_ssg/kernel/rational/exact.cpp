#include "rational/exact.hpp"

#include "fields/scalar.hpp"

namespace ssg {
namespace {

// Lifting would build or replay each matrix at least three times, so the arithmetic may cost as
// much as the rest of the work. A proof takes no shortcuts: it would go through every degree of a
// generator with high powers, with more primes for each. And each further limb of the longest given
// number costs a lifting a few more batches.
u64 exact_allowance(u64 other_work, u64 far_degree, size_t limbs) {
  const u64 degree = std::min<u64>(far_degree, 4096);
  return (200'000 * (limbs + 1) + other_work) * (1 + degree * degree / 64);
}
constexpr size_t exact_bytes = size_t{1} << 28;  // of long numbers

// For ScalarField. The two units of an element or a sum are those of a Fraction.
struct FractionArithmetic {
  using Unit = i64;

  static constexpr size_t width() { return 2; }
  static constexpr size_t sum_width() { return 2; }
  static constexpr size_t limbs() { return 1; }

  // Only short integers come and go this way.
  void read(i64* out, const u64* word) const { put(out, {i64(*word), *word != 0}); }
  void write(u64* word, const i64* a) const { *word = u64(a[0]); }

  void widen(i64* sum, const i64* a) const { put(sum, get(a)); }
  void reduce(i64* out, i64* sum) const { put(out, get(sum)); }
  void accumulate(i64* sum, const i64* const* a, const i64* const* b, unsigned k) const {
    for (unsigned i = 0; i < k; ++i) put(sum, store.multiply_add(get(sum), get(a[i]), get(b[i])));
  }
  void negated_inverse(i64* out, const i64* a) const { put(out, store.negated_inverse(get(a))); }

  static Fraction get(const i64* units) { return {units[0], units[1]}; }
  static void put(i64* units, Fraction a) { units[0] = a.numerator, units[1] = a.denominator; }

  FractionStore& store;
};

}  // namespace

std::optional<ExactSolution> solve_exactly(const Gmp& gmp, const Job& job, const Fractions& input) {
  check(job, input.numerators.size());
  std::optional<Workspace> workspace;
  u64 spent = 0;
  size_t limbs = 1;
  for (size_t j = 0; j < input.numerators.size(); ++j)
    limbs = std::max(limbs, input.numerators[j].length());
  Poller poller;
  auto store = std::make_unique<FractionStore>(gmp, [&](u64 work, size_t bytes) {
    const u64 degree = job.provable() ? workspace->far_degree : 0;
    const u64 allowance = exact_allowance(workspace->work, degree, limbs);
    if ((spent += work) > allowance || bytes > exact_bytes) workspace->give_up();
    workspace->tell(work);
    poller.step(work);
  });
  const ScalarField field(FractionArithmetic{*store});
  workspace.emplace(field, nullptr);

  const size_t n = input.numerators.size();
  Buffer row = field.row(n);
  for (size_t j = 0; j < n; ++j)
    reinterpret_cast<Fraction*>(row.data())[j] = store->integer(input.numerators[j]);
  Job without_proof = job;
  if (job.provable()) without_proof.mode = Mode::signatures;
  try {
    Solution solution = solve(*workspace, without_proof, *workspace->adopt(std::move(row), n));
    return ExactSolution{std::move(solution), workspace->tally, std::move(store)};
  } catch (const OverBudget&) {
    return std::nullopt;
  } catch (const MemoryLimitExceeded&) {
    return std::nullopt;
  }
}

}  // namespace ssg
