#include "rational/parameters.hpp"

namespace ssg {
namespace {

Buffer values_at(const Field& field, size_t parameters, const Exponents& monomials,
                 const u8* point) {
  const size_t count = monomials.size() / parameters, width = field.bytes(1);
  Buffer values = field.row(count), power = field.row(1), copy = field.row(1);
  for (size_t m = 0; m < count; ++m) field.copy(values.data(), m, field.one(), 0);
  for (size_t t = 0; t < parameters; ++t) {
    field.copy(power.data(), 0, point, t);
    for (u32 bit = 0, more = 1; more; ++bit) {
      more = 0;
      for (size_t m = 0; m < count; ++m) {
        const u32 rest = monomials[m * parameters + t] >> bit;
        if (rest & 1) field.scale(values.data() + m * width, power.data(), 1);
        more |= rest >> 1;
      }
      field.copy(copy.data(), 0, power.data(), 0);
      field.scale(power.data(), copy.data(), 1);
    }
  }
  return values;
}

bool has_zero(const Field& field, const u8* row, size_t n) {
  for (size_t j = 0; j < n; ++j)
    if (field.is_zero(row, j)) return true;
  return false;
}

}  // namespace

std::optional<Buffer> tail_at(const Field& field, size_t parameters, const ExactRow& row,
                              const u8* image, const u8* point) {
  const size_t blocks = row.monomials.size() / parameters;
  const size_t entries = row.numbers.numerators.size() / blocks;
  Buffer sum = field.row(entries), tail = field.row(entries - 1), factor = field.row(1);
  field.add_combination(sum.data(), image, field.bytes(entries),
                        values_at(field, parameters, row.monomials, point).data(), blocks, entries);
  if (field.is_zero(sum.data())) return std::nullopt;
  field.negated_inverse(factor.data(), sum.data());
  field.add_multiple(tail.data(), sum.data() + field.bytes(1), factor.data(), entries - 1);
  return tail;
}

Family::Family(const Domain& domain, const Job& given, Fractions numbers)
    : domain_(domain), job_(given), numbers_(std::move(numbers)) {
  check(given, numbers_.numerators.size(), domain.parameters);
  if (given.known.held.monoid) throw std::invalid_argument("a held basis cannot be lifted");
  if (!domain.parameters) return;
  const System& flat = given.system;
  const size_t variables = given.order.variables();
  System& system = job_.system = {};
  std::map<Exponents, u32> numbering;
  Poller poller;
  for (size_t i = 0, term = 0, power = 0; i < flat.size(); ++i) {
    std::optional<Vec<u64>> last;
    for (; term < flat.term_ends[i]; ++term, poller.step(200)) {
      Vec<u64> own;
      Exponents monomial(domain.parameters);
      for (; power < flat.power_ends[term]; power += 2) {
        const u64 v = flat.powers[power], e = flat.powers[power + 1];
        if (v < variables || v == Order::by_position) {
          own.insert(own.end(), {v, e});
        } else {
          monomial.at(v - variables) = u32(e);
        }
      }
      const auto [known, fresh] = numbering.emplace(monomial, numbering.size());
      if (fresh) monomials_.insert(monomials_.end(), monomial.begin(), monomial.end());
      monomial_of_.push_back(known->second);
      if (own != last) {
        system.powers.insert(system.powers.end(), own.begin(), own.end());
        system.power_ends.push_back(system.powers.size());
        starts_.emplace_back();
      }
      starts_.back() = term + 1;
      last = std::move(own);
    }
    system.term_ends.push_back(system.terms());
  }
}

u32 Family::greatest_exponent() const {
  return monomials_.empty() ? 0 : *std::max_element(monomials_.begin(), monomials_.end());
}

std::optional<Buffer> Family::at(const Field& field, const u8* image, const u8* point) const {
  const size_t terms = job_.system.terms(), width = field.bytes(1);
  Buffer row = field.row(terms);
  if (!domain_.parameters) {
    std::memcpy(row.data(), image, field.bytes(terms));
  } else {
    Buffer values = field.row(monomial_of_.size());
    field.gather(values.data(), values_at(field, domain_.parameters, monomials_, point).data(),
                 monomial_of_.data(), monomial_of_.size());
    for (size_t j = 0; j < terms; ++j)
      field.dot(row.data() + j * width, image + starts_[j] * width,
                values.data() + starts_[j] * width, starts_[j + 1] - starts_[j]);
  }
  if (has_zero(field, row.data(), terms)) return std::nullopt;
  return row;
}

bool Family::is_easy_to_scale(const Vec<u32>& terms) const {
  if (!domain_.degree) return true;
  const size_t first = starts_[terms[0]];
  return starts_[terms[0] + 1] == first + 1 && monomials_[monomial_of_[first]] == 0;
}

ExactRow Family::as_tail(const Vec<u32>& terms) const {
  ExactRow row;
  for (u32 power = 0; power < domain_.degree; ++power) {
    const u64 lead = power == 0;
    row.monomials.push_back(power);
    row.numbers.numerators.push(view(&lead, 1, true));
    for (const u32 term : terms) {
      Mpz number = view(nullptr, 0);
      for (size_t place = starts_[term]; place < starts_[term + 1]; ++place)
        if (monomials_[monomial_of_[place]] == power) number = numbers_.numerators[place];
      row.numbers.numerators.push(number);
    }
  }
  return row;
}

// Integers are divided by minus the first number of the lead.
ExactRow Family::row_of(const Vec<u32>& terms) const {
  ExactRow row;
  const size_t k = domain_.parameters;
  const Mpz lead = numbers_.numerators[k ? starts_[terms[0]] : terms[0]];
  if (!domain_.finite) row.numbers.set_denominator(lead);
  const auto push = [&](u32 place) {
    Mpz number = place == none ? view(nullptr, 0) : numbers_.numerators[place];
    if (!domain_.finite && lead.size > 0) number.size = -number.size;
    row.numbers.numerators.push(number);
  };
  if (!k) {
    std::for_each(terms.begin() + 1, terms.end(), push);
    return row;
  }
  std::map<u32, Vec<u32>> blocks;
  for (size_t j = 0; j < terms.size(); ++j)
    for (size_t place = starts_[terms[j]]; place < starts_[terms[j] + 1]; ++place)
      blocks.try_emplace(monomial_of_[place], terms.size(), none).first->second[j] = u32(place);
  for (const auto& [monomial, places] : blocks) {
    const u32* const exponents = &monomials_[monomial * k];
    row.monomials.insert(row.monomials.end(), exponents, exponents + k);
    std::for_each(places.begin(), places.end(), push);
  }
  return row;
}

}  // namespace ssg
