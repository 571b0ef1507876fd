// What the Cython module needs of the kernel, in forms that Cython can declare.
#pragma once

#include <string>

#include "fields/fields.hpp"
#include "rational/exact.hpp"
#include "rational/lifting.hpp"

namespace ssg {

// Passes the kernel's news to C functions, which return true to stop the run.
class CallbackObserver : public Observer {
 public:
  void* owner = nullptr;
  bool (*poll)(void*) = nullptr;
  bool (*on_round)(void*, const RoundReport&) = nullptr;
  bool (*on_advance)(void*, const char*, u64, u64) = nullptr;

  bool interrupted() override { return poll(owner); }
  void round(const RoundReport& report) override {
    if (on_round && on_round(owner, report)) throw Interrupted{};
  }
  void advance(const char* task, u64 done, u64 total) override {
    if (on_advance && on_advance(owner, task, done, total)) throw Interrupted{};
  }
};

// A job with its coefficients: words as Field::read takes them, or integers.
struct Input {
  Job job;
  Vec<u64> words;
  Fractions integers;

  void set_order(const Order& order) { job.order = order; }
  void add_power(u64 variable, u64 exponent) {
    job.system.powers.push_back(variable);
    job.system.powers.push_back(exponent);
  }
  void end_term() { job.system.power_ends.push_back(job.system.powers.size()); }
  void end_polynomial() { job.system.term_ends.push_back(job.system.terms()); }
};

// A solution whose polynomials are handed over one at a time.
class Output {
 public:
  // Solves the job over a finite field.
  Output(const Input& input, const Field& field) : field_(&field) {
    Workspace workspace(field, nullptr);
    Buffer row = field.row(input.job.system.terms());
    field.read(row.data(), input.words.data(), input.job.system.terms());
    solution = solve(workspace, input.job, *workspace.adopt(std::move(row), 0));
    note(workspace);
  }

  // The lifting must outlive it.
  Output(const Gmp& gmp, const Lifting& lifting)
      : solution(lifting.solution()), gmp_(&gmp), lifting_(&lifting) {
    note(lifting.workspace());
  }

  // Null if exact arithmetic does not get through.
  static std::unique_ptr<Output> exact(const Gmp& gmp, const Input& input) {
    std::optional<ExactSolution> found = solve_exactly(gmp, input.job, input.integers);
    return std::unique_ptr<Output>(found ? new Output(std::move(*found)) : nullptr);
  }

  size_t size() const { return solution.result.polynomials.size(); }
  const Polynomial& operator[](size_t i) const { return solution.result.polynomials[i]; }
  const Monoid& monoid() const { return *solution.result.monoid; }

  // About how many bytes of digits the i-th polynomial's coefficients have.
  size_t digit_bytes(size_t i) const {
    const Polynomial& f = (*this)[i];
    if (field_) return 8 * f.length() * field_->limbs;
    if (lifting_) return 8 * f.length() * (2 * lifting_->row_of(f).denominator().length() + 4);
    size_t limbs = 0;
    for_each_fraction(
        f, [&](size_t, const Mpz& n, const Mpz& d) { limbs += n.length() + d.length() + 4; });
    return 8 * limbs;
  }

  // Calls visit(place, numerator, denominator) for the terms of the i-th polynomial, made monic,
  // and then frees it. A place is in the support's tail, or none for the leading term. An element
  // of a finite field is the integer whose words Field::write gives.
  template <class Visit>
  void take(size_t i, Visit&& visit) {
    Polynomial& f = solution.result.polynomials[i];
    if (!solution.tails_only) visit(none, one(), one());
    const auto visit_tail = [&](size_t j, const Mpz& numerator, const Mpz& denominator) {
      visit(u32(f.start + j), numerator, denominator);
    };
    // The kernel's tails belong to the leading coefficient -1.
    const auto visit_negated = [&](size_t j, Mpz numerator, const Mpz& denominator) {
      numerator.size = -numerator.size;
      visit_tail(j, numerator, denominator);
    };
    if (field_) {
      for_each_element(i, visit_tail);
    } else if (lifting_) {
      for_each_in_lowest_terms(*gmp_, lifting_->row_of(f), visit_negated);
    } else {
      for_each_fraction(f, visit_negated);
    }
    f.coefficients.reset();
  }

  // The same over a finite field, as the words of the whole tail. They last until the next call.
  const u64* take_words(size_t i) {
    Polynomial& f = solution.result.polynomials[i];
    const size_t n = f.length();
    Buffer row = field_->row(n);
    std::memcpy(row.data(), f.row(), field_->bytes(n));
    f.coefficients.reset();
    field_->scale(row.data(), field_->minus_one(), n);
    words_.resize(n * field_->limbs);
    field_->write(words_.data(), row.data(), n);
    return words_.data();
  }

  Solution solution;
  Tally tally;
  u64 multiply_adds = 0;
  double elimination_seconds = 0;

 private:
  explicit Output(ExactSolution found)
      : solution(std::move(found.solution)),
        tally(found.tally),
        numbers_(std::move(found.numbers)) {}

  static Mpz one() {
    static constexpr u64 unit = 1;
    return view(&unit, 1);
  }

  void for_each_element(size_t i, auto&& visit) {
    const size_t n = (*this)[i].length(), limbs = field_->limbs;
    const u64* const words = take_words(i);
    Poller poller;
    for (size_t j = 0; j < n; ++j, poller.step(20))
      if (const Mpz value = view(words + j * limbs, limbs); value.size) visit(j, value, one());
  }

  void for_each_fraction(const Polynomial& f, auto&& visit) const {
    const auto* const row = reinterpret_cast<const Fraction*>(f.row());
    u64 room[2];
    Poller poller;
    for (size_t j = 0; j < f.length(); ++j, poller.step(20)) {
      const FractionStore::Parts parts = numbers_->parts(row[j], room);
      if (!row[j].is_zero()) visit(j, parts.numerator, parts.denominator);
    }
  }

  void note(const Workspace& workspace) {
    tally = workspace.tally;
    multiply_adds = workspace.multiply_adds;
    elimination_seconds = workspace.elimination_seconds;
  }

  const Field* field_ = nullptr;
  const Gmp* gmp_ = nullptr;
  const Lifting* lifting_ = nullptr;
  std::unique_ptr<FractionStore> numbers_;
  Vec<u64> words_;
};

// With cofactors, a term belongs to part 0 if it is the polynomial's own, and to part i + 1 if it
// is in the cofactor of generator i. Without them, every term belongs to part 0.
inline u32 part_of(const Monoid& monoid, size_t ring_variables, Monomial m) {
  if (monoid.variables() == ring_variables || monoid.exponent(m, ring_variables)) return 0;
  return u32(monoid.exponent(m, ring_variables + 1)) + 1;
}

// A polynomial's terms as plain numbers, for the rings and machines that have no faster way.
struct PlainTerms {
  Vec<u32> parts;
  Vec<u64> exponents;  // of the ring's variables, term by term
  IntegerList numerators, denominators;

  PlainTerms(Output& output, size_t i, size_t variables) {
    const Polynomial& f = output[i];
    output.take(i, [&](u32 place, const Mpz& numerator, const Mpz& denominator) {
      const Monomial m = place == none ? f.lead() : f.support->tail[place];
      parts.push_back(part_of(output.monoid(), variables, m));
      for (size_t v = 0; v < variables; ++v) exponents.push_back(output.monoid().exponent(m, v));
      numerators.push(numerator);
      denominators.push(denominator);
    });
  }
};

}  // namespace ssg
