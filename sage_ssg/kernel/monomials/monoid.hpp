// Monomials packed into words, so that multiplying, dividing and comparing work on whole words.
#pragma once

#include <algorithm>
#include <cstring>

#include "base/memory.hpp"
#include "base/unrolled.hpp"
#include "monomials/order.hpp"

namespace ssg {

using Word = u64;
using Monomial = const Word*;

// A monomial is a sequence of equally wide fields, the most significant first. A field holds one
// exponent or one weighted degree, never negative. Its top bit is clear; a sum that sets it has
// overflowed. The order compares words, with the fields that count in reverse flipped.
//
// A term of a free module is a monomial too. Its position is counted in two fields, from both ends,
// so one term divides another only if they have the same position. Their quotient has zeros there,
// and is a monomial of the ring.
class Monoid {
 public:
  // Fields have 8, 16, 32 or 64 bits.
  Monoid(Order order, unsigned bits);

  const Order& order() const { return order_; }
  size_t variables() const { return order_.variables(); }
  size_t words() const { return words_; }
  unsigned bits() const { return bits_; }
  Word guards() const { return guards_; }
  Word exponent_fields(size_t word) const { return exponent_fields_[word]; }
  Word flip(size_t word) const { return flips_[word]; }

  // Puts an exponent into a bare monomial that lacks the variable.
  void put(Word* m, size_t variable, u64 exponent) const {
    if (exponent > field_mask_ / 2) throw ExponentOverflow{};
    m[places_[variable].word] |= exponent << places_[variable].shift;
  }
  u64 exponent(Monomial m, size_t variable) const { return read(m, places_[variable]); }
  // Where the exponent lies in a monomial's bytes.
  size_t offset(size_t variable) const {
    return 8 * places_[variable].word + places_[variable].shift / 8;
  }
  u64 degree(Monomial m) const { return read(m, degree_place_); }

  // Gives a bare monomial its position. In a ring it does nothing, and every position is zero.
  void put_position(Word* m, size_t position) const {
    if (position_mask_) put_position_fields(m, position);
  }
  u32 position(Monomial m) const { return position_mask_ ? u32(read(m, position_place_) - 1) : 0; }
  bool same_position(Monomial a, Monomial b) const {
    return !((a[position_place_.word] ^ b[position_place_.word]) & position_mask_);
  }
  // Whether the term belongs to a cofactor.
  bool is_cofactor(Monomial m) const { return order_.has_cofactors && !read(m, block_place_); }

  void set_variable(Word* out, size_t variable, u64 exponent = 1) const;

  // Calls visit(variable, exponent) for each nonzero exponent.
  template <class Visit>
  void for_each_power(Monomial m, Visit&& visit) const {
    for (size_t w = 0; w < words_; ++w) {
      for (Word rest = m[w] & exponent_fields_[w]; rest;) {
        const unsigned shift = unsigned(__builtin_ctzll(rest)) & ~(bits_ - 1);
        visit(variable_at_[(64 * w + shift) / 8], (rest >> shift) & field_mask_);
        rest &= ~(field_mask_ << shift);
      }
    }
  }

  void copy(Word* out, Monomial m) const { std::copy_n(m, words_, out); }
  bool equal(Monomial a, Monomial b) const {
    for (size_t w = 0; w < words_; ++w)
      if (a[w] != b[w]) return false;
    return true;
  }
  bool is_one(Monomial m) const {
    return std::all_of(m, m + words_, [](Word w) { return w == 0; });
  }
  bool is_squarefree(Monomial m) const {
    for (size_t w = 0; w < words_; ++w)
      if (m[w] & exponent_fields_[w] & ~(guards_ >> (bits_ - 1))) return false;
    return true;
  }
  bool less(Monomial a, Monomial b) const {
    for (size_t w = 0; w < words_; ++w)
      if (a[w] != b[w]) return (a[w] ^ flips_[w]) < (b[w] ^ flips_[w]);
    return false;
  }
  bool divides(Monomial a, Monomial b) const {
    for (size_t w = 0; w < words_; ++w)
      if ((b[w] - a[w]) & guards_) return false;
    return true;
  }
  void multiply(Word* out, Monomial a, Monomial b) const {
    Word seen = 0;
    for (size_t w = 0; w < words_; ++w) seen |= out[w] = a[w] + b[w];
    if (seen & guards_) throw ExponentOverflow{};
  }
  void divide(Word* out, Monomial a, Monomial b) const {
    for (size_t w = 0; w < words_; ++w) out[w] = a[w] - b[w];
  }

  // A word of lcm(a, b) / b, "bare": with the exponents alone, and zero for the weighted degrees.
  Word excess(Word a, Word b, size_t word) const {
    const Word difference = (a | guards_) - b, kept = difference & guards_;
    return difference & (kept - (kept >> (bits_ - 1))) & exponent_fields_[word];
  }
  // The terms of a module never are: their pairs have no Koszul syzygy.
  bool coprime(Monomial a, Monomial b) const {
    if (position_mask_) return false;
    for (size_t w = 0; w < words_; ++w)
      if (excess(a[w], b[w], w) != (a[w] & exponent_fields_[w])) return false;
    return true;
  }
  // Fills in the weighted degrees of a bare monomial.
  void complete(Word* m) const;

 private:
  struct Place {
    u32 word, shift;
  };
  struct Contribution {
    Place place;
    u64 weight;
  };

  u64 read(Monomial m, Place place) const { return (m[place.word] >> place.shift) & field_mask_; }
  void add_to(Word* m, Place place, u128 amount) const {
    if (amount + read(m, place) > field_mask_ / 2) throw ExponentOverflow{};
    m[place.word] += u64(amount) << place.shift;
  }
  void put_position_fields(Word* m, size_t position) const;

  Order order_;
  unsigned bits_;
  size_t words_ = 0;
  Word field_mask_, guards_ = 0;
  std::vector<Word> flips_, exponent_fields_;
  std::vector<Place> places_;
  std::vector<u32> variable_at_;                          // by the field's lowest byte
  std::vector<std::vector<Contribution>> contributions_;  // of a variable to the weighted degrees
  Place degree_place_{}, position_place_{}, opposite_place_{}, block_place_{none, 0};
  std::vector<Place> shifted_places_;  // the fields that hold the degree
  Word position_mask_ = 0;
};

// Equally long arrays of words, one after another: monomials, or keys made from them.
class WordList {
 public:
  explicit WordList(size_t words) : words_(words) {}

  bool operator==(const WordList&) const = default;
  size_t words() const { return words_; }
  size_t size() const { return size_; }
  const Word* operator[](size_t i) const { return data_.data() + i * words_; }
  Word* operator[](size_t i) { return data_.data() + i * words_; }
  void resize(size_t size) { data_.resize((size_ = size) * words_); }
  void reserve(size_t size) { data_.reserve(size * words_); }
  // A new item of zeros. It moves the others.
  Word* emplace() {
    resize(size_ + 1);
    return (*this)[size_ - 1];
  }
  void push(const Word* item) {
    data_.insert(data_.end(), item, item + words_);
    ++size_;
  }

 private:
  size_t words_, size_ = 0;
  Vec<Word> data_;
};

// Room for one monomial, on the stack if it is short.
class Scratch {
 public:
  explicit Scratch(size_t words) : long_(words > 8 ? words : 0) {}
  operator Word*() { return long_.empty() ? short_ : long_.data(); }

 private:
  Word short_[8] = {};
  std::vector<Word> long_;
};

}  // namespace ssg
