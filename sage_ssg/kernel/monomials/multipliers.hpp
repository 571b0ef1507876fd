// The least monomials by which one leading monomial must be multiplied to meet the others.
#pragma once

#include "monomials/monoid.hpp"

namespace ssg {

// The minimal generators of a growing monomial ideal, as bare monomials, each with a label.
class Multipliers {
 public:
  explicit Multipliers(const Monoid& monoid) : items_(monoid.words()) {
    items_.reserve(usual_size + 1), labels_.reserve(usual_size);
    items_.emplace();  // the fields of the generators that are single variables
  }

  size_t size() const { return labels_.size(); }
  Monomial operator[](size_t i) const { return items_[i + 1]; }
  u32& label(size_t i) { return labels_[i]; }

  // Adds lcm(lead(i), own) / own with label(i), for each i below `count` whose lead is not null
  // and has the position of `own`.
  // New generators go to the end. Of equal ones, the greatest label stays.
  //
  // A quotient that is dispensable(i) serves only to exclude its multiples. In a long list that
  // costs more than it saves, and it is left out.
  template <class Lead, class Label, class Dispensable>
  void add_quotients(const Monoid& monoid, Monomial own, size_t count, Lead&& lead, Label&& label,
                     Dispensable&& dispensable) {
    unrolled(monoid.words(), [&](auto words) {
      Scratch room(words);
      Word* const t = room;
      // Most quotients are proper multiples of a variable that is a quotient by itself.
      const auto quotient_is_open = [&](Monomial other) {
        Word known = 0;
        for (size_t w = 0; w < words; ++w)
          known |= (t[w] = monoid.excess(other[w], own[w], w)) & items_[0][w];
        return !known || rough_degree(monoid, words, t) == 1;
      };
      const auto add = [&](size_t i) {
        size() >= long_list&& dispensable(i) ? void(note_if_variable(monoid, t))
                                             : insert(monoid, words, t, label(i));
      };
      // So variables go first, and the others by ascending degree: few are added only to leave
      // again.
      Vec<u64> later;
      later.reserve(std::min(count, long_list));
      for (size_t i = 0; i < count; ++i) {
        const Monomial other = lead(i);
        if (!other || !monoid.same_position(other, own) || !quotient_is_open(other)) continue;
        const u64 degree = rough_degree(monoid, words, t);
        if (degree == 1 && variables_ == size() && is_new_variable(monoid, t))
          append(monoid, t, label(i));
        else
          degree <= 1 ? add(i) : later.push_back(degree << 32 | i);
      }
      for (u64 degree = 2; !later.empty(); degree = std::max(degree + 1, degree * 3 / 2)) {
        std::erase_if(later, [&](u64 item) {
          if (!quotient_is_open(lead(u32(item)))) return true;
          if (item >> 32 <= degree) add(u32(item));
          return item >> 32 <= degree;
        });
      }
    });
  }

 private:
  static constexpr size_t long_list = 32, usual_size = 4;

  // The sum of the exponents, if that is below 256.
  template <class Count>
  static u64 rough_degree(const Monoid& monoid, Count words, Monomial t) {
    const Word ones = monoid.guards() >> (monoid.bits() - 1);
    u64 sum = 0;
    for (size_t w = 0; w < words; ++w) sum += t[w] * ones >> (64 - monoid.bits());
    return std::min<u64>(sum, 256);
  }

  template <class Count>
  void insert(const Monoid& monoid, Count words, Monomial t, u32 label) {
    const Word guards = monoid.guards();
    const auto divides = [&](Monomial a, Monomial b) {
      Word borrows = 0;
      for (size_t w = 0; w < words; ++w) borrows |= b[w] - a[w];
      return !(borrows & guards);
    };
    // Quotients that follow each other often have the same divisor.
    const Word* const first = items_[1];
    size_t found = last_divisor_;
    if (found >= size() || !divides(first + found * words, t))
      for (found = 0; found < size() && !divides(first + found * words, t);) ++found;
    if (found < size()) {
      if (divides(t, first + found * words)) labels_[found] = std::max(labels_[found], label);
      last_divisor_ = u32(found);
      return;
    }
    size_t kept = 0;
    if (monoid.is_one(t)) variables_ = 0;
    for (size_t i = 0; i < size(); ++i) {
      if (divides(t, (*this)[i])) continue;
      if (kept != i) std::copy_n((*this)[i], size_t{words}, items_[kept + 1]);
      labels_[kept++] = labels_[i];
    }
    labels_.resize(kept);
    items_.resize(kept + 1);
    append(monoid, t, label);
  }

  void append(const Monoid& monoid, Monomial t, u32 label) {
    labels_.push_back(label);
    items_.push(t);
    variables_ += note_if_variable(monoid, t);
  }

  // The word in which t has its only bit, if it is a variable, or else none.
  static size_t word_of_variable(const Monoid& monoid, Monomial t) {
    size_t word = 0, nonzero = 0;
    for (size_t w = 0; w < monoid.words(); ++w)
      if (t[w]) word = w, ++nonzero;
    const Word ones = monoid.guards() >> (monoid.bits() - 1), bit = t[word];
    return nonzero == 1 && (bit & ones) && !(bit & (bit - 1)) ? word : none;
  }

  bool is_new_variable(const Monoid& monoid, Monomial t) const {
    const size_t word = word_of_variable(monoid, t);
    return word != none && !(items_[0][word] & t[word]);
  }

  bool note_if_variable(const Monoid& monoid, Monomial t) {
    const size_t word = word_of_variable(monoid, t);
    if (word != none) items_[0][word] |= t[word] * (~Word{0} >> (64 - monoid.bits()));
    return word != none;
  }

  WordList items_;
  Vec<u32> labels_;
  u32 last_divisor_ = 0, variables_ = 0;  // how many generators are variables
};

}  // namespace ssg
