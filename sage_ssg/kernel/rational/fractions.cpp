#include "rational/fractions.hpp"

#include <cmath>
#include <limits>
#include <numeric>

namespace ssg {
namespace {

constexpr u64 integer_work = 4, fraction_work = 80;

bool fits(i128 value) {
  constexpr i64 most = std::numeric_limits<i64>::max();
  return -most <= value && value <= most;
}

std::optional<Fraction> if_short(i128 numerator, i128 denominator) {
  if (!fits(numerator) || !fits(denominator)) return std::nullopt;
  return Fraction{i64(numerator), numerator ? i64(denominator) : 0};
}

// Neither is zero or long.
std::optional<Fraction> product(Fraction a, Fraction b) {
  const i64 g = std::gcd(a.numerator, b.denominator), h = std::gcd(b.numerator, a.denominator);
  return if_short(i128{a.numerator / g} * (b.numerator / h),
                  i128{a.denominator / h} * (b.denominator / g));
}

std::optional<Fraction> sum(Fraction a, Fraction b) {
  const i64 g = std::gcd(a.denominator, b.denominator);
  const i128 top =
      i128{a.numerator} * (b.denominator / g) + i128{b.numerator} * (a.denominator / g);
  const i64 h = std::gcd(i64(top % g), g);
  return if_short(top / h, i128{a.denominator / g} * (b.denominator / h));
}

}  // namespace

FractionStore::FractionStore(const Gmp& gmp, Spend spend)
    : gmp_(gmp), spend_(std::move(spend)), top_(gmp), bottom_(gmp), common_(gmp) {}

Fraction FractionStore::integer(const Mpz& value) {
  const u64 one = 1;
  return keep(value, view(&one, 1));
}

FractionStore::Parts FractionStore::parts(Fraction a, u64 (&room)[2]) const {
  if (a.is_long()) return {numerators_[size_t(a.numerator)], denominators_[size_t(a.numerator)]};
  room[0] = u64(std::abs(a.numerator));
  room[1] = a.is_zero() ? 1 : u64(a.denominator);
  return {view(room, 1, a.numerator < 0), view(room + 1, 1)};
}

// The two must not borrow from the store.
Fraction FractionStore::keep(const Mpz& numerator, const Mpz& denominator) {
  if (!numerator.size) return {};
  if (numerator.bits() < 64 && denominator.bits() < 64)
    return {numerator.size * i64(numerator.limbs[0]), i64(denominator.limbs[0])};
  bytes_ += 8 * (numerator.length() + denominator.length() + 2);
  numerators_.push(numerator);
  denominators_.push(denominator);
  return {i64(numerators_.size() - 1), -1};
}

Fraction FractionStore::multiply_add(Fraction s, Fraction a, Fraction b) {
  const i64 denominators = s.denominator | a.denominator | b.denominator;
  const bool is_easy = a.is_zero() || b.is_zero() || denominators == 1;
  spend_(is_easy ? integer_work : fraction_work, bytes_);
  if (a.is_zero() || b.is_zero()) return s;
  std::optional<Fraction> result;
  if (denominators == 1) {
    result = if_short(s.numerator + i128{a.numerator} * b.numerator, 1);
  } else if (denominators > 0) {
    result = product(a, b);
    if (result && !s.is_zero()) result = sum(s, *result);
  }
  return result ? *result : long_multiply_add(s, a, b);
}

Fraction FractionStore::long_multiply_add(Fraction s, Fraction a, Fraction b) {
  u64 room[3][2];
  const Parts x = parts(s, room[0]), y = parts(a, room[1]), z = parts(b, room[2]);
  size_t above = 0, below = 0;
  for (const Parts& part : {x, y, z})
    above += part.numerator.length(), below += part.denominator.length();
  const double limbs = double(above + below);
  const u64 work = 300 + 150 * below + u64(limbs * std::sqrt(limbs) + 2 * double(above * below));
  spend_(work, bytes_);
  if (above + below > 4096) require_memory(256 * (above + below));

  gmp_.mul(&bottom_, &y.denominator, &z.denominator);
  gmp_.mul(&top_, &y.numerator, &z.numerator);
  gmp_.mul(&top_, &top_, &x.denominator);
  gmp_.addmul(&top_, &x.numerator, &bottom_);
  gmp_.mul(&bottom_, &bottom_, &x.denominator);
  gmp_.gcd(&common_, &top_, &bottom_);
  for (Integer* part : {&top_, &bottom_}) gmp_.divexact(part, part, &common_);
  return keep(top_, bottom_);
}

Fraction FractionStore::negated_inverse(Fraction a) {
  u64 room[2];
  const Parts given = parts(a, room);
  top_ = given.denominator;
  bottom_ = given.numerator;
  if (bottom_.size > 0) top_.size = -top_.size;
  bottom_.size = std::abs(bottom_.size);
  return keep(top_, bottom_);
}

}  // namespace ssg
