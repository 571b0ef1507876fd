#include "term_reader.hpp"

namespace ssg {
namespace {

// A term, its number and the digits lie apart in memory. This runs ahead, and asks for them.
class Scout {
 public:
  Scout(const RingLayout& layout, const Term* polynomial)
      : layout_(layout), number_(polynomial), digits_(polynomial) {
    for (int i = 0; i < 8 && number_; ++i) number_ = number_->next;
    for (int i = 0; i < 4 && digits_; ++i) digits_ = digits_->next;
  }

  void advance() {
    if (!number_ || !layout_.has_long_numbers()) return;
    u64 limb;
    __builtin_prefetch(std::exchange(number_, number_->next)->coefficient);
    __builtin_prefetch(layout_.numerator_of(std::exchange(digits_, digits_->next), limb).limbs);
  }

 private:
  const RingLayout& layout_;
  const Term *number_, *digits_;
};

}  // namespace

bool TermReader::can_read(const Term* polynomial) const {
  for (const Term* term = polynomial; nested_ && term; term = term->next) {
    const auto [numerator, denominator] = nested_->coefficient_of(term);
    if (!denominator) continue;
    const RingLayout& inner = nested_->inner();
    if (limbs_ || denominator->next || !inner.variables_in(denominator).empty()) return false;
    for (const Term* integers : {numerator, denominator})
      for (; integers; integers = integers->next)
        if (inner.denominator_of(integers)) return false;
  }
  return true;
}

void TermReader::read_part(const Term* polynomial, u32 position) {
  Poller poller;
  Scout scout(layout_, polynomial);
  for (const Term* term = polynomial; term; term = term->next, poller.step(layout_.term_bytes())) {
    scout.advance();
    if (!nested_ || nested_->digit_bits()) {
      read_monomial(term, position);
      input_.end_term();
      nested_ ? read_digits(nested_->coefficient_of(term).numerator)
              : read_number(layout_, term, nullptr);
      continue;
    }
    const auto [numerator, denominator] = nested_->coefficient_of(term);
    for (const Term* own = numerator; own; own = own->next, poller.step(50)) {
      read_monomial(term, position);
      nested_->inner().for_each_power(
          own, [&](u32 v, u64 e) { input_.add_power(layout_.variables() + v, e); });
      input_.end_term();
      read_number(nested_->inner(), own, denominator);
    }
  }
}

void TermReader::read_monomial(const Term* term, u32 position) {
  if (position) input_.add_power(Order::by_position, position);
  layout_.for_each_power(term, [&](u32 v, u64 e) { input_.add_power(v, e); });
}

void TermReader::read_number(const RingLayout& layout, const Term* term, const Term* denominator) {
  u64 limb, other = 1;
  const Mpz number = layout.numerator_of(term, limb);
  for (size_t w = 0; w < limbs_; ++w)
    input_.words.push_back(w < number.length() ? number.limbs[w] : 0);
  if (limbs_) return;
  const Mpz* const own = layout.denominator_of(term);
  numerators_.push(number);
  denominators_.push(denominator ? layout.numerator_of(denominator, other)
                     : own       ? *own
                                 : view(&other, 1));
  has_fractions_ |= denominator || own;
}

void TermReader::read_digits(const Term* polynomial) {
  const size_t first = input_.words.size();
  input_.words.resize(first + limbs_);
  for (const Term* term = polynomial; term; term = term->next) {
    u64 limb, bit = 0;
    nested_->inner().for_each_power(term, [&](u32, u64 e) { bit = e * nested_->digit_bits(); });
    if (bit / 64 >= limbs_) throw std::runtime_error("an element of the field is not reduced");
    input_.words[first + bit / 64] |= nested_->inner().numerator_of(term, limb).limbs[0]
                                      << bit % 64;
  }
}

void TermReader::end_element() {
  IntegerList& integers = input_.integers.numerators;
  if (has_fractions_) {
    const Gmp& gmp = layout_.gmp();
    Integer factor(gmp, 1), product(gmp);
    Poller poller;
    for (size_t j = 0; j < denominators_.size(); ++j, poller.step(20 * factor.length()))
      if (const Mpz d = denominators_[j]; !d.is_one()) gmp.lcm(&factor, &factor, &d);
    for (size_t j = 0; j < numerators_.size(); ++j, poller.step(50 * factor.length())) {
      const Mpz n = numerators_[j], d = denominators_[j];
      gmp.divexact(&product, &factor, &d);
      gmp.mul(&product, &product, &n);
      integers.push(product);
    }
  } else {
    for (size_t j = 0; j < numerators_.size(); ++j) integers.push(numerators_[j]);
  }
  numerators_ = denominators_ = {};
  has_fractions_ = false;
  input_.end_polynomial();
}

}  // namespace ssg
