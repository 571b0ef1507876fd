#include "nested_terms.hpp"

#include "base/memory_probe.hpp"

namespace ssg {
namespace {

// fractionObject. Over the rationals, both polynomials have integer coefficients.
struct StoredFraction {
  Term *numerator, *denominator;
  int complexity;  // 0 promises lowest terms; otherwise Singular cancels when it needs to
};

}  // namespace

NestedLayout::NestedLayout(const RingLayout& outer, const RingLayout& inner, const Term* constant,
                           Quotient value, unsigned digit_bits)
    : outer_(outer), inner_(inner), fractions_(value.denominator), digit_bits_(digit_bits) {
  for (const RingLayout::Variable& variable : inner.variables_)
    for (const auto& [word, step] : variable.steps) words_ = std::max<size_t>(words_, word + 1);
  const Peek peek;
  const auto is_the_fraction = [&] {
    const auto stored = peek.at<StoredFraction>(constant->coefficient);
    return stored && is_copy(peek, stored->numerator, value.numerator) &&
           is_copy(peek, stored->denominator, value.denominator) && stored->complexity == 0 &&
           outer.singular_.size_of(constant->coefficient) == sizeof(StoredFraction);
  };
  if (!constant || !inner.knows_numbers() ||
      !(fractions_ ? is_the_fraction() : is_copy(peek, constant->coefficient, value.numerator)))
    throw std::runtime_error("Singular's numbers are not polynomials of the expected ring");
}

bool NestedLayout::is_copy(const Peek& peek, const void* address, const Term* model) const {
  for (; model; model = model->next) {
    const auto term = peek.at<Term>(address);
    if (!term || !inner_.has_number_of(peek, &*term, model)) return false;
    for (size_t w = 0; w < words_; ++w)
      if (peek.at<u64>(static_cast<const Term*>(address)->words() + w) != model->words()[w])
        return false;
    if (inner_.singular_.size_of(address) > inner_.singular_.size_of(model)) return false;
    address = term->next;
  }
  return !address;
}

Quotient NestedLayout::coefficient_of(const Term* term) const {
  // A conversion of Sage's that an interrupt has hit can leave a zero in a term.
  if (!term->coefficient) throw std::invalid_argument("a polynomial is damaged; make it again");
  if (!fractions_) return {static_cast<const Term*>(term->coefficient)};
  const auto* const stored = static_cast<const StoredFraction*>(term->coefficient);
  return {stored->numerator, stored->denominator};
}

std::vector<u64> NestedLayout::exponents_of(const Term* term) const {
  std::vector<u64> exponents(outer_.variables_.size());
  outer_.for_each_power(term, [&](u32 v, u64 e) { exponents[v] = e; });
  return exponents;
}

Term* NestedLayout::inner_copy(const Term* polynomial) const {
  // Singular copies each term from a model of full length that borrows the coefficient.
  std::vector<Term> room(2 + inner_.one_.size() / 2);
  Term* const model = room.data();
  std::copy(inner_.one_.begin(), inner_.one_.end(), model->words());
  Term *head = nullptr, **end = &head;
  for (const Term* term = polynomial; term; term = term->next) {
    model->coefficient = term->coefficient;
    std::copy_n(term->words(), words_, model->words());
    Term* const copy = inner_.singular_.copy_of(model, inner_.ring_);
    *std::exchange(end, &copy->next) = copy;
  }
  return head;
}

// `factor` is a multiple of each denominator in the polynomial.
Term* NestedLayout::multiple(const Term* polynomial, const Mpz& factor) const {
  if (factor.is_one()) return inner_copy(polynomial);
  const u64 one = 1;
  Integer product(inner_.gmp_);
  Term *head = nullptr, **end = &head;
  for (const Term* term = polynomial; term; term = term->next) {
    inner_.multiply_number(product, term, factor);
    Term* const copy = inner_.term_for(product, view(&one, 1));
    std::copy_n(term->words(), words_, copy->words());
    *std::exchange(end, &copy->next) = copy;
  }
  return head;
}

Term* NestedLayout::term(const std::vector<u64>& exponents, Quotient value) const {
  // All that can fail comes first, so that no term is lost.
  if (!value.numerator || exponents.size() != outer_.variables_.size())
    throw std::invalid_argument("a term needs a coefficient, and an exponent for each variable");
  for (const u64 e : exponents) outer_.check_exponent(e);
  void* number;
  if (fractions_) {
    Integer factor(inner_.gmp_, 1);
    inner_.include_denominators(factor, value.numerator);
    inner_.include_denominators(factor, value.denominator);
    const u64 one = 1;
    Term* const denominator = value.denominator ? multiple(value.denominator, factor)
                              : factor.is_one() ? nullptr
                                                : inner_.term_for(factor, view(&one, 1));
    number = new (inner_.singular_.allocate(sizeof(StoredFraction))) StoredFraction{
        multiple(value.numerator, factor), denominator, value.denominator != nullptr};
  } else {
    number = inner_copy(value.numerator);
  }
  Term* const term = outer_.singular_.term_with(number, outer_.ring_);
  std::copy(outer_.one_.begin(), outer_.one_.end(), term->words());
  for (u32 v = 0; v < exponents.size(); ++v) outer_.multiply(term->words(), v, exponents[v]);
  return term;
}

void* NestedLayout::number(const Monoid& monoid, const Pending& terms) const {
  const u64 unit = 1;
  const Mpz one = view(&unit, 1);
  const size_t first = outer_.variables_.size();
  Term *head = nullptr, **end = &head;
  if (digit_bits_) {
    const Mpz code = terms.numerators[0];
    for (size_t e = (code.bits() + digit_bits_ - 1) / digit_bits_; e--;) {
      const u64 digit = digit_bits_ == 1 ? code.limbs[e / 64] >> e % 64 & 1 : code.limbs[e];
      if (!digit) continue;
      Term* const term = inner_.term_for(view(&digit, 1), one);
      inner_.multiply(term->words(), 0, e);
      *std::exchange(end, &term->next) = term;
    }
    return head;
  }
  // All that can fail comes first, so that no term is lost.
  std::optional<Integer> factor;  // that makes the numerator of a fraction integral
  for (size_t j = 0; j < terms.monomials.size(); ++j) {
    for (size_t v = first; v < monoid.variables(); ++v)
      inner_.check_exponent(monoid.exponent(terms.monomials[j], v));
    const Mpz d = terms.denominators[j];
    if (!fractions_ || d.is_one()) continue;
    factor ? inner_.gmp_.lcm(&*factor, &*factor, &d) : void(factor.emplace(inner_.gmp_, d));
  }
  for (size_t j = 0; j < terms.monomials.size(); ++j) {
    const Mpz n = terms.numerators[j], d = terms.denominators[j];
    Term* term;
    if (factor) {
      Integer product(inner_.gmp_);
      inner_.gmp_.divexact(&product, &*factor, &d);
      inner_.gmp_.mul(&product, &product, &n);
      term = inner_.term_for(product, one);
    } else {
      term = inner_.term_for(n, d);
    }
    for (size_t v = first; v < monoid.variables(); ++v)
      inner_.multiply(term->words(), u32(v - first), monoid.exponent(terms.monomials[j], v));
    *std::exchange(end, &term->next) = term;
  }
  if (!fractions_) return head;
  return new (inner_.singular_.allocate(sizeof(StoredFraction)))
      StoredFraction{head, factor ? inner_.term_for(*factor, one) : nullptr, 0};
}

}  // namespace ssg
