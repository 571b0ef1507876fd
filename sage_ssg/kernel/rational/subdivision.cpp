#include "rational/subdivision.hpp"

#include <bit>
#include <cstring>

namespace ssg {
namespace {

// The control polygon: the coefficients on one part, in two's complement. Each is within `error` of
// the true one.
struct Polygon {
  std::string halves;
  size_t width;
  u64 error;
  Vec<u64> words;

  size_t size() const { return words.size() / width; }
  u64* operator[](size_t i) { return &words[i * width]; }
  bool is_negative(size_t i) const { return words[(i + 1) * width - 1] >> 63; }

  // The absolute value is at least 2^(bits - 1), and at most 2^bits.
  size_t bits(size_t i) const {
    const u64 fill = is_negative(i) ? ~u64{0} : 0;
    for (size_t w = width; w--;)
      if (const u64 word = words[i * width + w] ^ fill) return 64 * w + std::bit_width(word);
    return 0;
  }

  // Keeps the words from `first` to `end` of each number.
  void cut(size_t first, size_t end) {
    const size_t count = size(), kept = end - first;
    for (size_t i = 0; i < count; ++i) std::memmove(&words[i * kept], (*this)[i] + first, 8 * kept);
    words.resize(count * (width = kept));
    if (first) error = 2;
  }
};

Polygon in_twos_complement(const IntegerList& integers) {
  size_t width = 0;
  for (size_t i = 0; i < integers.size(); ++i) width = std::max(width, integers[i].length() + 1);
  Polygon made{"", width, 1, Vec<u64>(integers.size() * width)};
  for (size_t i = 0; i < integers.size(); ++i) {
    std::copy_n(integers[i].limbs, integers[i].length(), made[i]);
    bool carry = true;
    for (size_t w = 0; w < width && integers[i].size < 0; ++w)
      carry &= !(made[i][w] = ~made[i][w] + carry);
  }
  return made;
}

// a = (a + b) / 2, rounded down. Both have two spare bits.
void average(u64* a, const u64* b, size_t width) {
  u128 sum = u128{a[0]} + b[0];
  for (size_t w = 1; w < width; ++w) {
    const u64 low = u64(sum);
    sum = (sum >> 64) + a[w] + b[w];
    a[w - 1] = low >> 1 | u64(sum) << 63;
  }
  a[width - 1] = u64(i64(u64(sum)) >> 1);
}

// De Casteljau's scheme. The right half is made in place.
void halve(Polygon right, Vec<Polygon>& waiting) {
  right.error += right.size();
  Polygon left = right;
  Poller poller;
  for (size_t k = 1, n = right.size(); k < n; poller.step((n - k++) * right.width)) {
    for (size_t i = 0; i + k < n; ++i) average(right[i], right[i + 1], right.width);
    std::copy_n(right[0], right.width, left[k]);
  }
  left.halves += '0', right.halves += '1';
  waiting.push_back(std::move(right));
  waiting.push_back(std::move(left));
}

}  // namespace

std::vector<Subinterval> subdivide(const IntegerList& coefficients, size_t precision) {
  if (coefficients.size() < 2) throw std::invalid_argument("a constant has no roots to isolate");
  std::vector<Subinterval> found;
  Vec<Polygon> waiting;
  waiting.push_back(in_twos_complement(coefficients));
  for (; !waiting.empty(); checkpoint()) {
    Polygon part = std::move(waiting.back());
    waiting.pop_back();
    const size_t noise = std::bit_width(part.error);
    size_t least = part.bits(0), most = 0, changes = 0;
    for (size_t i = 0, last = none; i < part.size(); ++i) {
      const size_t bits = part.bits(i);
      least = std::min(least, bits), most = std::max(most, bits);
      if (bits <= noise) continue;
      changes += last != none && part.is_negative(last) != part.is_negative(i);
      last = i;
    }
    if (changes > 1 || part.halves.empty()) {
      const size_t wanted = precision + precision * changes / 8;
      part.cut((least - std::min(least, wanted)) / 64, std::min(part.width, (most + 2) / 64 + 1));
      halve(std::move(part), waiting);
    } else if (changes || least <= noise) {
      found.push_back({part.halves, least > noise});
    }
  }
  return found;
}

}  // namespace ssg
