#include "singular_layout.hpp"

#include <bit>

#include "base/library.hpp"
#include "base/memory_probe.hpp"

namespace ssg {
namespace {

u64 word_of(const Term* term) { return reinterpret_cast<std::uintptr_t>(term->coefficient); }

// Null for a small integer, which stands in place of the pointer: times four, plus one.
const LongRational* long_rational_of(const Term* term) {
  return word_of(term) & 1 ? nullptr : static_cast<const LongRational*>(term->coefficient);
}

// Whether `stored`, whose pointer may be none, is an mpz with this value. Of a long number only
// the first and the last limb are compared.
bool is_integer(const Peek& peek, const Mpz& stored, const Mpz& value) {
  const auto limb_agrees = [&](size_t i) {
    const auto address = reinterpret_cast<std::uintptr_t>(stored.limbs) + 8 * i;
    return peek.at<u64>(reinterpret_cast<const void*>(address)) == value.limbs[i];
  };
  return stored.size == value.size && stored.allocated >= int(value.length()) && limb_agrees(0) &&
         limb_agrees(value.length() - 1);
}

// Whether the term holds this nonzero value in this way. It only peeks through the coefficient.
bool holds(const Peek& peek, const Term* term, Numbers numbers, const Mpz& numerator,
           const Mpz& denominator) {
  const bool is_word = numerator.length() == 1 && denominator.is_one();
  if (numbers == Numbers::immediate)
    return is_word && numerator.size > 0 && word_of(term) == numerator.limbs[0];
  if (numbers == Numbers::modular) {
    const auto residue = peek.at<Mpz>(term->coefficient);
    return residue && denominator.is_one() && is_integer(peek, *residue, numerator);
  }
  if (!long_rational_of(term))
    return is_word && word_of(term) == 4 * u64(numerator.size) * numerator.limbs[0] + 1;
  const auto number = peek.at<LongRational>(term->coefficient);
  if (!number || !is_integer(peek, number->numerator, numerator)) return false;
  if (denominator.is_one()) return number->state == 3;
  return number->state >> 1 == 0 && is_integer(peek, number->denominator, denominator);
}

Numbers numbers_in(const Peek& peek, const Samples& samples) {
  for (const Numbers numbers : {Numbers::immediate, Numbers::modular, Numbers::rational}) {
    size_t i = 0;
    while (i < samples.constants.size() && holds(peek, samples.constants[i], numbers,
                                                 samples.numerators[i], samples.denominators[i]))
      ++i;
    if (i && i == samples.constants.size()) return numbers;
  }
  return Numbers::opaque;
}

}  // namespace

Singular::Singular(void* library) : pages(library) {
  // A mangled name holds the types of the arguments, so a changed function is not found.
  const Library singular{library, "Singular"};
  singular.bind(term_with, "_Z6p_NSetP7snumberP8ip_sring");
  singular.bind(term_of, "_Z6p_ISetlP8ip_sring");
  singular.bind(copy_of, "_Z7p_Head0P8spolyrecP8ip_sring");
  singular.bind(sorted, "_Z14sBucketSortAddP8spolyrecP8ip_sring");
  singular.bind(allocate, "omMallocFunc");
  singular.bind(size_of, "omSizeOfAddr");
}

RingLayout::RingLayout(const Singular& singular, const Gmp& gmp, void* ring, const Samples& samples,
                       u64 limit)
    : singular_(singular), gmp_(gmp), ring_(ring), limit_(limit) {
  const Peek peek;
  const auto second = peek.at<Term>(samples.binomial->next);
  if (samples.one->next || samples.probe->next || !second || second->next)
    throw std::runtime_error("Singular's terms do not start with their link");
  measure_exponents(samples);
  numbers_ = numbers_in(peek, samples);
}

void RingLayout::measure_exponents(const Samples& samples) {
  const u64 *const one = samples.one->words(), *const probe = samples.probe->words();
  const std::vector<const Term*>& variables = samples.variables;
  // The allocator may round a term up. The words beyond its end are those that are not affine.
  const size_t room = std::max(singular_.size_of(samples.one), sizeof(Term)) - sizeof(Term);
  for (size_t w = 0; w < room / 8; ++w) {
    u64 expected = one[w];
    for (size_t v = 0; v < variables.size(); ++v)
      expected += samples.exponents[v] * (variables[v]->words()[w] - one[w]);
    if (expected != probe[w]) break;
    one_.push_back(one[w]);
  }
  for (u32 v = 0; v < variables.size(); ++v) {
    Variable& variable = variables_.emplace_back(Variable{{}, none, 0});
    for (u32 w = 0; w < one_.size(); ++w) {
      const u64 step = variables[v]->words()[w] - one[w];
      if (!step) continue;
      variable.steps.emplace_back(w, step);
      const u32 shift = u32(std::countr_zero(step));
      if (std::has_single_bit(step) && !one[w] &&
          (probe[w] >> shift & limit_) == samples.exponents[v])
        variable.word = w, variable.shift = shift;
    }
    if (variable.word == none)
      throw std::runtime_error("an exponent has no place in Singular's term");
    if (!v || neighbours_.back().word != variable.word)
      neighbours_.push_back({variable.word, v, v, 0});
    ++neighbours_.back().end;
    neighbours_.back().mask |= limit_ << variable.shift;
  }
}

std::vector<u32> RingLayout::variables_in(const Term* term) const {
  std::vector<u32> found;
  for_each_power(term, [&](u32 v, u64) { found.push_back(v); });
  return found;
}

Mpz RingLayout::numerator_of(const Term* term, u64& limb) const {
  if (numbers_ == Numbers::immediate) return view(&(limb = word_of(term)), 1);
  if (numbers_ == Numbers::modular) return *static_cast<const Mpz*>(term->coefficient);
  if (const LongRational* number = long_rational_of(term)) return number->numerator;
  const i64 value = i64(word_of(term)) >> 2;
  return view(&(limb = u64(std::abs(value))), 1, value < 0);
}

const Mpz* RingLayout::denominator_of(const Term* term) const {
  const LongRational* const number =
      numbers_ == Numbers::rational ? long_rational_of(term) : nullptr;
  return number && number->state != 3 ? &number->denominator : nullptr;
}

void RingLayout::include_denominators(Integer& factor, const Term* polynomial) const {
  if (numbers_ != Numbers::rational) return;
  Poller poller;
  for (const Term* term = polynomial; term; term = term->next, poller.step(20 * factor.length()))
    if (const Mpz* denominator = denominator_of(term)) gmp_.lcm(&factor, &factor, denominator);
}

void RingLayout::multiply_number(Integer& product, const Term* term, const Mpz& factor) const {
  u64 limb;
  const Mpz numerator = numerator_of(term, limb);
  gmp_.mul(&product, &factor, &numerator);
  if (const Mpz* denominator = denominator_of(term)) gmp_.divexact(&product, &product, denominator);
}

bool RingLayout::has_number_of(const Peek& peek, const Term* term, const Term* model) const {
  const u64 one = 1;
  u64 limb;
  const Mpz* const denominator = denominator_of(model);
  return holds(peek, term, numbers_, numerator_of(model, limb),
               denominator ? *denominator : view(&one, 1));
}

Term* RingLayout::rebuilt(const Term* polynomial) const {
  const u64 one = 1;
  Term *head = nullptr, **end = &head;
  for (const Term* term = polynomial; term; term = term->next) {
    u64 limb;
    const Mpz* const denominator = denominator_of(term);
    Term* const copy = knows_numbers() ? term_for(numerator_of(term, limb),
                                                  denominator ? *denominator : view(&one, 1))
                                       : singular_.term_of(1, ring_);
    std::copy(one_.begin(), one_.end(), copy->words());
    for_each_power(term, [&](u32 v, u64 e) { multiply(copy->words(), v, e); });
    *std::exchange(end, &copy->next) = copy;
  }
  return head;
}

void RingLayout::check_exponent(u128 exponent) const {
  if (exponent <= limit_) return;
  throw std::overflow_error("exponent overflow: the result has the exponent " +
                            std::to_string(u64(std::min<u128>(exponent, ~u64{0}))) +
                            ", and the ring holds at most " + std::to_string(limit_));
}

Term* RingLayout::moved(const Term* polynomial, const RingLayout& source,
                        const std::vector<u32>& positions, const std::vector<u64>& weights,
                        const Scales& scales) const {
  const auto scaled = [&](u32 v, u64 e) {
    return scales.empty() ? e : u128{e / scales[v].second} * scales[v].first;
  };
  // All that can fail comes first, so that no term is lost.
  Poller poller;
  std::vector<u128> degrees;
  for (const Term* term = polynomial; term; term = term->next, poller.step(20 + one_.size())) {
    u128& degree = degrees.emplace_back(0);
    source.for_each_power(term, [&](u32 v, u64 e) {
      if (positions[v] != none && scaled(v, e) > limit_) check_exponent(scaled(v, e));
      if (!weights.empty()) degree += u128{e} * weights[v];
    });
  }
  if (degrees.empty()) return nullptr;
  const auto [least, top] = std::minmax_element(degrees.begin(), degrees.end());
  check_exponent(*top - *least);
  require_terms(2 * degrees.size());  // as much again for the numbers

  // Singular copies each term from a model that borrows the coefficient.
  std::vector<Term> room(2 + one_.size() / 2);
  Term* const model = room.data();
  Term *head = nullptr, **end = &head;
  const u128* degree = degrees.data();
  for (const Term* term = polynomial; term; term = term->next) {
    model->coefficient = term->coefficient;
    std::copy(one_.begin(), one_.end(), model->words());
    source.for_each_power(term, [&](u32 v, u64 e) {
      if (positions[v] != none) multiply(model->words(), positions[v], u64(scaled(v, e)));
    });
    multiply(model->words(), u32(variables_.size() - 1), u64(*top - *degree++));
    Term* const copy = singular_.copy_of(model, ring_);
    *std::exchange(end, &copy->next) = copy;
  }
  return singular_.sorted(head, ring_);
}

}  // namespace ssg
