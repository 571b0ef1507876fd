#include "singular_terms.hpp"

#include "base/memory_probe.hpp"

namespace ssg {

TermWriter::TermWriter(const RingLayout& layout, const NestedLayout* nested, const Output& output,
                       bool is_sorted, bool primitive, MakeConstant make)
    : layout_(layout),
      nested_(nested),
      is_sorted_(is_sorted),
      primitive_(primitive),
      output_(output),
      make_(make),
      parts_(output.rank()),
      stock_(layout.singular_.pages) {
  for (size_t i = 0; i < output.size(); ++i) ++supports_[output[i].support.get()].users;
  std::map<std::pair<u32, u32>, std::vector<Step>> by_words;
  for (size_t v = 0; v < layout.variables_.size(); ++v) {
    const size_t offset = output.monoid().offset(v);
    for (const auto& [word, step] : layout.variables_[v].steps)
      by_words[{u32(offset / 8), word}].push_back({offset, step});
  }
  for (auto& [words, steps] : by_words)
    transfers_.push_back({words.first, words.second, std::move(steps)});
  for (size_t i = 0; i < output.size(); ++i) terms_left_ += output[i].length() + 1;
  // Larger terms may have pages of another kind.
  if (layout.singular_.pages.usable() && layout.term_bytes() <= 512)
    terms_ = numbers_ = Bin(terms_left_);
}

void TermWriter::check_exponents(Monomial m, size_t count) const {
  const Monoid& monoid = output_.monoid();
  if (layout_.limit_ >> (monoid.bits() - 2)) return;  // no field holds more than the limit
  Poller poller;
  for (; count--; m += monoid.words(), poller.step(5 * monoid.words())) {
    monoid.for_each_power(m, [&](u32 v, u64 e) {
      if (v < layout_.variables_.size()) layout_.check_exponent(e);
    });
  }
}

template <class Width>
void TermWriter::carry_out(const Transfer& transfer, Width width, u64* words, Monomial m,
                           size_t count) const {
  const size_t size = layout_.one_.size(), stride = output_.monoid().words();
  const auto exponent = [&](const void* at) {
    u64 value = 0;
    std::memcpy(&value, at, std::min<size_t>(width, 8));
    return value;
  };
  Word any = 0;
  for (size_t j = 0; j < count; ++j) any |= m[j * stride + transfer.from];
  if (!any) return;
  for (const auto [offset, step] : transfer.steps) {
    if (!exponent(reinterpret_cast<const u8*>(&any) + offset % 8)) continue;
    const u8* from = reinterpret_cast<const u8*>(m) + offset;
    u64* to = words + transfer.to;
#pragma GCC unroll 4
    for (size_t j = 0; j < count; ++j, from += 8 * stride, to += size) *to += exponent(from) * step;
  }
}

void TermWriter::translate(u64* words, Monomial m, size_t count) const {
  check_exponents(m, count);
  const size_t size = layout_.one_.size(), stride = output_.monoid().words();
  Poller poller;
  for (size_t n; (n = std::min<size_t>(count, 64));
       count -= n, m += n * stride, words += n * size) {
    for (size_t w = 0; w < size; ++w)
      for (size_t j = 0; j < n; ++j) words[j * size + w] = layout_.one_[w];
    with_width(output_.monoid().bits() / 8, [&](auto width) {
      for (const Transfer& transfer : transfers_) carry_out(transfer, width, words, m, n);
    });
    poller.step(10 * n * size);
  }
}

inline Term* TermWriter::term_with(void* coefficient) {
  Term* const term = static_cast<Term*>(terms_.take());
  if (!term) return terms_.watch(layout_.singular_.term_with(coefficient, layout_.ring_));
  *term = {nullptr, coefficient};
  return term;
}

inline void* TermWriter::number_for(const Mpz& numerator, const Mpz& denominator) {
  void* block = numbers_.take();
  if (!block) block = numbers_.watch(layout_.singular_.allocate(layout_.number_bytes()));
  return layout_.filled(block, numerator, denominator);
}

inline Term* TermWriter::term_for(const Mpz& numerator, const Mpz& denominator) {
  if (layout_.needs_block(numerator, denominator))
    return term_with(number_for(numerator, denominator));
  return layout_.knows_numbers() ? layout_.term_for(numerator, denominator) : make_(numerator);
}

template <class Size>
size_t TermWriter::link_residues(size_t i, const u64* monomials, Size size, Term** end) {
  const size_t n = output_[i].length();
  const u64* const tail = monomials + output_[i].start * size;
  const Vec<u64> residues = output_.take_words(i);
  size_t made = 0;
  const bool is_immediate = layout_.numbers_ == Numbers::immediate;
  const Mpz one = Output::one();
  const auto append = [&](u64 residue, const u64* monomial) {
    Term* const term = term_with(is_immediate ? reinterpret_cast<void*>(residue)
                                              : number_for(view(&residue, 1), one));
    for (size_t w = 0; w < size; ++w) term->words()[w] = monomial[w];
    *std::exchange(end, &term->next) = term;
    ++made;
  };
  if (!output_.solution.tails_only) append(1, tail + n * size);
  Poller poller;
  for (size_t j = 0; j < n; ++j, poller.step(20))
    if (residues[j]) append(residues[j], tail + j * size);
  return made;
}

template <class Append>
void TermWriter::link_nested(size_t i, Append&& append) {
  const Monoid& monoid = output_.monoid();
  const Polynomial& f = output_[i];
  // The terms of a coefficient must descend in lex. If the output's order scatters them, the
  // coefficient is made in several pieces, which the sorting adds up.
  const auto begins_a_piece = [&](Monomial m, Monomial before) {
    if (!monoid.same_position(m, before)) return true;
    size_t v = 0;
    while (v + 1 < monoid.variables() && monoid.exponent(m, v) == monoid.exponent(before, v)) ++v;
    return v < layout_.variables() || monoid.exponent(m, v) > monoid.exponent(before, v);
  };
  NestedLayout::Pending pending;
  u32 last = none;
  const auto flush = [&] {
    append(last, term_with(nested_->number(monoid, std::exchange(pending, {}))));
  };
  output_.take(i, primitive_, [&](u32 place, const Mpz& numerator, const Mpz& denominator) {
    const Monomial m = place == none ? f.lead() : f.support->tail[place];
    if (!pending.monomials.empty() && begins_a_piece(m, pending.monomials.back())) flush();
    pending.monomials.push_back(m);
    pending.numerators.push(numerator);
    pending.denominators.push(denominator);
    last = place;
  });
  if (!pending.monomials.empty()) flush();
}

// What an error leaves of a polynomial is handed over too, so that it is freed.
void TermWriter::write_all(const Take& take) {
  const size_t size = layout_.term_bytes() + layout_.number_bytes();
  const auto hand_over = [&] {
    for (u32 position = 0; Term* const head : std::exchange(heads_, {})) take(position++, head);
  };
  for (size_t next = 0; next < output_.size();) {
    const size_t wanted = terms_left_ - std::min(terms_left_, terms_in_stock_);
    const size_t added = stock_.refill(wanted * size, [&] {
      do {
        try {
          write(next++);
        } catch (...) {
          hand_over();
          throw;
        }
        hand_over(), checkpoint();
      } while (next < output_.size() && terms_in_stock_);
    });
    terms_in_stock_ += added / size;
  }
}

void TermWriter::write(size_t i) {
  const Polynomial& f = output_[i];
  const size_t words = layout_.one_.size();
  const WordList& tail = f.support->tail;
  Monomials& known = supports_.at(f.support.get());
  if (known.words.empty()) {
    known.words.resize((tail.size() + 1) * words);
    known.parts.resize(tail.size() + 1);
    translate(known.words.data(), tail[0], tail.size());
    for (size_t j = 0; parts_ > 1 && j < tail.size(); ++j)
      known.parts[j] = output_.monoid().position(tail[j]);
  }
  translate(&known.words[tail.size() * words], f.lead(), 1);
  known.parts.back() = output_.monoid().position(f.lead());

  // An opaque coefficient is a polynomial with a term for each of its words, or each of its bits.
  const size_t digits = output_.digit_bytes(i) * (layout_.numbers_ != Numbers::opaque     ? 1
                                                  : nested_ && nested_->digit_bits() != 1 ? 8
                                                                                          : 256);
  const size_t bytes = (f.length() + 1) * (8 * words + 128) + digits;
  require_memory_in_steps(bytes);

  std::vector<Term**> ends;
  heads_.resize(parts_);
  for (Term*& head : heads_) ends.push_back(&head);
  terms_left_ -= f.length() + 1;
  if (layout_.number_bytes()) digits_.expect(f.length() + 1, terms_left_, output_.digit_bytes(i));
  size_t made = 0;
  const u64* const monomials = known.words.data();
  const u32* const parts = known.parts.data();
  const size_t last = tail.size();
  const bool are_residues =
      layout_.numbers_ == Numbers::immediate ||
      (layout_.numbers_ == Numbers::modular && output_.is_over_a_finite_field());
  with_constant<3, 4, 5, 6>(words, [&](auto size) {
    if (are_residues && parts_ == 1 && output_.limbs() == 1) {
      made = link_residues(i, monomials, size, ends[0]);
      return;
    }
    const auto append = [&, size](u32 place, Term* term) {
      const size_t j = std::min<size_t>(place, last);
      ++made;
      for (size_t w = 0; w < size; ++w) term->words()[w] = monomials[j * size + w];
      *std::exchange(ends[parts[j]], &term->next) = term;
    };
    if (nested_) return link_nested(i, append);
    output_.take(i, primitive_, [&](u32 place, const Mpz& numerator, const Mpz& denominator) {
      append(place, term_for(numerator, denominator));
    });
  });
  for (Term*& head : heads_)
    head = is_sorted_ ? head : layout_.singular_.sorted(head, layout_.ring_);
  terms_in_stock_ -= std::min(terms_in_stock_, made);
  if (--known.users == 0) supports_.erase(f.support.get());
}

}  // namespace ssg
