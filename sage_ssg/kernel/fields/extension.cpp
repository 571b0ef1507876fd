#include "fields/extension.hpp"

namespace ssg {

Logarithms::Logarithms(u64 p, const std::vector<u64>& modulus)
    : p_(u32(p)), degree_(u32(modulus.size())), units_(1) {
  for (u32 i = 0; i < degree_; ++i) units_ *= p_;
  element_.resize(units_);
  number_.resize(units_);
  plus_one_.resize(units_--);

  // The modulus need not be primitive: try elements until one has every unit as a power.
  const Extension<WordArithmetic> field(WordArithmetic(p), modulus);
  std::vector<u64> generator(degree_), value(degree_);
  for (u32 candidate = p_, powers = 0; powers != units_; ++candidate) {
    if (candidate > units_) throw std::invalid_argument("the modulus of the field is reducible");
    set_digits(generator.data(), candidate);
    set_digits(value.data(), 1);
    powers = 0;
    do {
      number_[++powers] = u16(number_of(value.data()));
      multiply(field, value.data(), value.data(), generator.data());
    } while (powers < units_ && number_of(value.data()) != 1);
  }
  for (u32 a = 1; a <= units_; ++a) element_[number_[a]] = u16(a);
  for (u32 a = 1; a <= units_; ++a)
    plus_one_[a] = element_[number_[a] - number_[a] % p_ + (number_[a] + 1u) % p_];
}

u32 Logarithms::number_of(const u64* digits) const {
  u32 number = 0;
  for (u32 i = degree_; i--;) number = number * p_ + u32(digits[i]);
  return number;
}

void Logarithms::set_digits(u64* digits, u32 number) const {
  for (u32 i = 0; i < degree_; ++i, number /= p_) digits[i] = number % p_;
}

}  // namespace ssg
