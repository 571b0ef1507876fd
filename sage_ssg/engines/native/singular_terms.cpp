#include "singular_terms.hpp"

#include <dlfcn.h>

#include <bit>
#include <stdexcept>

namespace ssg {
namespace {

// snumber.
struct LongRational {
  Mpz numerator, denominator;
  int state;  // 1: a fraction in lowest terms; 3: an integer, whose denominator is not initialised
};

}  // namespace

Singular::Singular(void* library) {
  const auto bind = [&](auto& function, const char* name) {
    void* const address = dlsym(library, name);
    if (!address) throw std::runtime_error(std::string("Singular does not export ") + name);
    function = reinterpret_cast<std::remove_reference_t<decltype(function)>>(address);
  };
  bind(term_with, "_Z6p_NSetP7snumberP8ip_sring");
  bind(term_of, "_Z6p_ISetlP8ip_sring");
  bind(long_rational, "_Z7nlRInitl");
  bind(allocate, "omMallocFunc");
  bind(size_of, "omSizeOfAddr");
}

RingLayout::RingLayout(const Singular& singular, const Gmp& gmp, void* ring, Numbers numbers,
                       const Term* one, const std::vector<const Term*>& variables,
                       const Term* probe, const std::vector<u64>& exponents, u64 limit)
    : singular_(singular), gmp_(gmp), ring_(ring), numbers_(numbers), limit_(limit) {
  // The allocator may round a term up. The words beyond its end are those that are not affine.
  const size_t room = (singular.size_of(one) - sizeof(Term)) / 8;
  for (size_t w = 0; w < room; ++w) {
    u64 expected = one->words()[w];
    for (size_t v = 0; v < variables.size(); ++v)
      expected += exponents[v] * (variables[v]->words()[w] - one->words()[w]);
    if (expected != probe->words()[w]) break;
    one_.push_back(one->words()[w]);
  }
  for (size_t v = 0; v < variables.size(); ++v) {
    Variable& variable = variables_.emplace_back(Variable{{}, none, 0});
    for (u32 w = 0; w < one_.size(); ++w) {
      const u64 step = variables[v]->words()[w] - one_[w];
      if (!step) continue;
      variable.steps.emplace_back(w, step);
      const u32 shift = u32(std::countr_zero(step));
      if (std::has_single_bit(step) && !one_[w] &&
          (probe->words()[w] >> shift & limit) == exponents[v])
        variable.word = w, variable.shift = shift;
    }
    if (variable.word == none)
      throw std::runtime_error("an exponent has no place in Singular's term");
  }
}

void RingLayout::read(const Term* term, size_t limbs, Input& input) const {
  for (Pace pace; term; term = term->next, pace.step(20 + variables_.size())) {
    for (size_t v = 0; v < variables_.size(); ++v)
      if (const u64 e = term->words()[variables_[v].word] >> variables_[v].shift & limit_)
        input.add_power(v, e);
    input.end_term();
    if (numbers_ == Numbers::immediate) {
      input.words.push_back(reinterpret_cast<std::uintptr_t>(term->coefficient));
      continue;
    }
    const Mpz& residue = *static_cast<const Mpz*>(term->coefficient);
    for (size_t w = 0; w < limbs; ++w)
      input.words.push_back(w < residue.length() ? residue.limbs[w] : 0);
  }
  input.end_polynomial();
}

TermWriter::TermWriter(const RingLayout& layout, Output& output, size_t parts, MakeConstant make,
                       void* owner)
    : heads(parts), layout_(layout), output_(output), make_(make), owner_(owner) {
  for (size_t i = 0; i < output.size(); ++i) ++supports_[output[i].support.get()].users;
}

// Monomials that follow each other in a support differ in few exponents.
void TermWriter::translate(u64* words, Monomial m, Monomial before) const {
  const Monoid& monoid = output_.monoid();
  const size_t size = layout_.one_.size();
  const u64* const start = before ? words - size : layout_.one_.data();
  for (size_t w = 0; w < size; ++w) words[w] = start[w];
  monoid.for_each_change(before, m, [&](u32 v, u64 from, u64 exponent) {
    if (v >= layout_.variables_.size()) return;
    if (exponent > layout_.limit_)
      throw std::overflow_error("exponent overflow: the result has the exponent " +
                                std::to_string(exponent) + ", and the ring holds at most " +
                                std::to_string(layout_.limit_));
    for (const auto& [word, step] : layout_.variables_[v].steps)
      words[word] += (exponent - from) * step;
  });
}

Term* TermWriter::term_for(const Mpz& numerator, const Mpz& denominator) const {
  const Singular& singular = layout_.singular_;
  switch (layout_.numbers_) {
    case Numbers::immediate:
      return singular.term_with(reinterpret_cast<void*>(numerator.limbs[0]), layout_.ring_);
    case Numbers::modular: {
      Mpz* const residue = static_cast<Mpz*>(singular.allocate(sizeof(Mpz)));
      layout_.gmp_.init_set(residue, &numerator);
      return singular.term_with(residue, layout_.ring_);
    }
    case Numbers::rational: {
      // Singular decides which integers are tagged; those of 63 bits and more never are.
      if (denominator.is_one() && numerator.bits() < 63)
        return singular.term_of(numerator.size * long(numerator.limbs[0]), layout_.ring_);
      auto* const number = static_cast<LongRational*>(singular.long_rational(1));
      layout_.gmp_.set(&number->numerator, &numerator);
      if (!denominator.is_one())
        layout_.gmp_.init_set(&number->denominator, &denominator), number->state = 1;
      return singular.term_with(number, layout_.ring_);
    }
    case Numbers::opaque:
      break;
  }
  Term* const term = make_(owner_, numerator);
  if (!term) throw Interrupted{};
  return term;
}

void TermWriter::write(size_t i) {
  const Polynomial& f = output_[i];
  const size_t words = layout_.one_.size(), variables = layout_.variables_.size();
  const WordList& tail = f.support->tail;
  Monomials& known = supports_.at(f.support.get());
  if (known.words.empty()) {
    known.words.resize((tail.size() + 1) * words);
    known.parts.resize(tail.size() + 1);
    Pace pace;
    for (size_t j = 0; j < tail.size(); ++j, pace.step(20)) {
      translate(&known.words[j * words], tail[j], j ? tail[j - 1] : nullptr);
      known.parts[j] = part_of(output_.monoid(), variables, tail[j]);
    }
  }
  translate(&known.words[tail.size() * words], f.lead(), nullptr);
  known.parts.back() = part_of(output_.monoid(), variables, f.lead());

  // An opaque coefficient is a polynomial with a term for each of its words, or each of its bits.
  const size_t digits = output_.digit_bytes(i) * (layout_.numbers_ == Numbers::opaque ? 256 : 1);
  const size_t bytes = (f.length() + 1) * (8 * words + 128) + digits;
  if (bytes > assured_) require_memory(assured_ = bytes + (1 << 24));
  assured_ -= bytes;

  std::vector<Term**> ends;
  for (Term*& head : heads) ends.push_back(&head);
  const u64* const monomials = known.words.data();
  output_.take(i, [&](u32 place, const Mpz& numerator, const Mpz& denominator) {
    const size_t j = std::min<size_t>(place, tail.size());
    Term* const term = term_for(numerator, denominator);
    for (size_t w = 0; w < words; ++w) term->words()[w] = monomials[j * words + w];
    *std::exchange(ends[known.parts[j]], &term->next) = term;
  });
  if (--known.users == 0) supports_.erase(f.support.get());
}

}  // namespace ssg
