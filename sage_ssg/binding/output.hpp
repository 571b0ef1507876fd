// A result on its way out of the kernel, over any of its fields.
#pragma once

#include "input.hpp"
#include "orders/driven.hpp"
#include "rational/exact.hpp"
#include "rational/learned_run.hpp"
#include "rational/lowest_terms.hpp"

namespace ssg {

// A solution that outlives its computation. Reading it leaves it whole.
class Output {
 public:
  Output(const Gmp& gmp, ExactSolution found)
      : solution(std::move(found.solution)),
        tally(found.tally),
        gmp_(&gmp),
        numbers_(std::move(found.numbers)) {}

  Output(const Gmp& gmp, Lifted found, Tally counts)
      : solution(std::move(found.solution)),
        tally(counts),
        gmp_(&gmp),
        lifted_(std::move(found.tails)) {}

  Output(Solution found, const Workspace& workspace)
      : solution(std::move(found)), tally(workspace.tally), field_(&workspace.field) {}

  size_t size() const { return solution.result.polynomials.size(); }
  const Polynomial& operator[](size_t i) const { return solution.result.polynomials.at(i); }
  const Monoid& monoid() const { return *solution.result.monoid; }

  size_t variables() const { return monoid().variables(); }
  bool is_module() const { return monoid().order().is_module(); }
  size_t rank() const { return std::max<size_t>(1, monoid().order().positions.size()); }

  // Takes the elements, whose terms all have one position, for polynomials.
  void forget_positions() {
    Basis& basis = solution.result;
    auto ring =
        std::make_shared<const Monoid>(without_positions(monoid().order()), monoid().bits());
    basis = {ring, rewrite(basis, *ring)};
  }

  // Leaves out the elements whose leading monomial has the last variable.
  void drop_multiples_of_last() {
    Polynomials& all = solution.result.polynomials;
    size_t kept = 0;
    for (size_t i = 0; i < all.size(); ++i) {
      if (lead_exponent(i, variables() - 1)) continue;
      if (!lifted_.empty()) lifted_[kept] = lifted_[i];
      all[kept++] = all[i];
    }
    all.resize(kept);
  }

  // Over a finite field, takes each tail for a dense polynomial in one variable, of one length, and
  // gives its value. Elements are words, as Field::read takes them.
  IntegerList tails_at(const std::vector<u64>& point) const {
    const size_t n = (*this)[0].length();
    const auto is_alike = [&](const Polynomial& f) { return f.length() == n; };
    if (!field_ || !std::ranges::all_of(solution.result.polynomials, is_alike))
      throw std::invalid_argument("these are not dense tails over a finite field");
    Buffer powers = field_->row(n), t = field_->row(1), value = field_->row(1);
    field_->read(t.data(), point.data(), 1);
    field_->copy(value.data(), 0, field_->one(), 0);
    for (size_t k = n; k--; field_->scale(value.data(), t.data(), 1))
      field_->copy(powers.data(), k, value.data(), 0);
    IntegerList values;
    std::vector<u64> words(limbs());
    for (size_t i = 0; i < size(); ++i) {
      field_->dot(value.data(), (*this)[i].row(), powers.data(), n);
      field_->write(words.data(), value.data(), 1);
      values.push(view(words.data(), limbs()));
    }
    return values;
  }

  bool is_over_a_finite_field() const { return field_; }
  // The words of a residue. Modulo 2^64 it has two, as the modulus has.
  size_t limbs() const { return field_ ? field_->limbs : 1; }

  // About how many bytes of digits the i-th polynomial's coefficients have.
  size_t digit_bytes(size_t i) const {
    const Polynomial& f = (*this)[i];
    if (field_) return 8 * f.length() * field_->limbs;
    if (!numbers_)
      return 8 * f.length() *
             (2 * std::max(lifted_[i]->denominator().length(), longest_numerator(i)) + 4);
    size_t limbs = 0;
    for_each_fraction(
        f, [&](size_t, const Mpz& n, const Mpz& d) { limbs += n.length() + d.length() + 4; });
    return 8 * limbs;
  }

  // Calls visit(place, numerator, denominator) for the terms of the i-th polynomial, made monic.
  // A place is in the support's tail, or none for the leading term. An element
  // of a finite field is the integer whose words Field::write gives. Over the rationals, a
  // `primitive` polynomial has coprime integers instead.
  template <class Visit>
  void take(size_t i, bool primitive, Visit&& visit) const {
    const Polynomial& f = (*this)[i];
    const bool clears = primitive && !field_ && !solution.tails_only;
    if (!solution.tails_only && !clears) visit(none, one(), one());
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
    } else if (clears) {
      const Fractions tail = numbers_ ? over_one_denominator(f) : *lifted_[i];
      visit(none, tail.denominator(), one());
      Poller poller;
      for (size_t j = 0; j < f.length(); ++j, poller.step(20))
        if (tail.numerators[j].size) visit_negated(j, tail.numerators[j], one());
    } else if (!numbers_) {
      for_each_in_lowest_terms(*gmp_, *lifted_[i], visit_negated);
    } else {
      for_each_fraction(f, visit_negated);
    }
  }

  // The same over a finite field, as the words of the whole tail.
  Vec<u64> take_words(size_t i) const {
    const size_t n = (*this)[i].length();
    Vec<u64> words(n * limbs());
    if (!field_) {  // with parameters, over a prime field of one word
      for (size_t j = 0; j < n; ++j) words[j] = lifted_[i]->numerators[j].limbs[0];
      return words;
    }
    Buffer row = field_->row(n);
    std::memcpy(row.data(), (*this)[i].row(), field_->bytes(n));
    field_->scale(row.data(), field_->minus_one(), n);
    field_->write(words.data(), row.data(), n);
    return words;
  }

  // The tail of the i-th polynomial, made monic, with its zeros and over one denominator.
  Fractions tail(size_t i) const {
    const Polynomial& f = (*this)[i];
    Fractions to;
    if (field_) {
      const Vec<u64> words = take_words(i);
      for (size_t j = 0; j < f.length(); ++j)
        to.numerators.push(view(&words[j * limbs()], limbs()));
      return to;
    }
    const Fractions tail = numbers_ ? over_one_denominator(f) : *lifted_[i];
    to.set_denominator(tail.denominator());
    for (size_t j = 0; j < f.length(); ++j) {
      Mpz numerator = tail.numerators[j];
      numerator.size = -numerator.size;
      to.numerators.push(numerator);
    }
    return to;
  }

  // Makes these polynomials the known ones of an input. Over a finite field they are shared. Over
  // the rationals they are copied, and must come first.
  void lend_to(Input& input) const {
    if (!field_ && input.job.system.size())
      throw std::invalid_argument("a known basis comes first");
    if (field_) return require_field_of(input), void(input.job.known.held = solution.result);
    add_to(input, {0}, 0, none);
    input.job.known.count = size();
  }

  // Appends a multiple of each polynomial to an input, with a copy at each of the `positions`. If
  // there is a `name`, the i-th also gets the term 1 in the position name + i. The power of the
  // `divisor` in its lead is divided out.
  void add_to(Input& input, const std::vector<u32>& positions, u32 name, u32 divisor) const {
    require_field_of(input);
    for (u32 i = 0; i < size(); ++i, input.end_polynomial(), checkpoint()) {
      const Polynomial& f = (*this)[i];
      const u64 divided = divisor < variables() ? lead_exponent(i, divisor) : 0;
      if (name) input.add_power(Order::by_position, name + i), input.end_term(one());
      take(i, true, [&](u32 place, const Mpz& coefficient, const Mpz&) {
        const Monomial m = place == none ? f.lead() : f.support->tail[place];
        if (divided && monoid().exponent(m, divisor) < divided)
          throw std::invalid_argument("a term lacks the power that is divided out");
        for (const u32 position : positions) {
          if (const u32 at = position + monoid().position(m))
            input.add_power(Order::by_position, at);
          monoid().for_each_power(m, [&](u32 v, u64 e) {
            if (e -= v == divisor ? divided : 0) input.add_power(v, e);
          });
          input.end_term(coefficient);
        }
      });
    }
  }

  u64 lead_exponent(size_t i, size_t v) const { return monoid().exponent((*this)[i].lead(), v); }
  // With the zeros that are stored.
  size_t terms() const {
    size_t count = size();
    for (const Polynomial& f : solution.result.polynomials) count += f.length();
    return count;
  }

  static Mpz one() {
    static constexpr u64 unit = 1;
    return view(&unit, 1);
  }

  Solution solution;
  Tally tally;

 private:
  void require_field_of(const Input& input) const {
    const Field* const other = input.domain.finite;
    if (!field_ != !other || (field_ && field_->bytes(64) != other->bytes(64)))
      throw std::invalid_argument("a basis must lie in the problem's field");
  }

  size_t longest_numerator(size_t i) const {
    size_t most = 0;
    for (size_t j = 0; j < (*this)[i].length(); ++j)
      most = std::max(most, lifted_[i]->numerators[j].length());
    return most;
  }

  void for_each_element(size_t i, auto&& visit) const {
    const size_t n = (*this)[i].length(), limbs = field_->limbs;
    const Vec<u64> words = take_words(i);
    Poller poller;
    for (size_t j = 0; j < n; ++j, poller.step(20))
      if (const Mpz value = view(&words[j * limbs], limbs); value.size) visit(j, value, one());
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

  Fractions over_one_denominator(const Polynomial& f) const {
    Integer common(*gmp_, 1), product(*gmp_);
    for_each_fraction(f,
                      [&](size_t, const Mpz&, const Mpz& d) { gmp_->lcm(&common, &common, &d); });
    Fractions tail;
    tail.set_denominator(common);
    const auto pad = [&](size_t length) {
      while (tail.numerators.size() < length) tail.numerators.push(view(nullptr, 0));
    };
    for_each_fraction(f, [&](size_t j, const Mpz& n, const Mpz& d) {
      gmp_->divexact(&product, &common, &d);
      gmp_->mul(&product, &product, &n);
      pad(j);
      tail.numerators.push(product);
    });
    pad(f.length());
    return tail;
  }

  const Field* field_ = nullptr;
  const Gmp* gmp_ = nullptr;
  Vec<std::shared_ptr<const Fractions>> lifted_;  // by polynomial
  std::unique_ptr<FractionStore> numbers_;
};

}  // namespace ssg
