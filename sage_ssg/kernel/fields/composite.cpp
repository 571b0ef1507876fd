#include "fields/composite.hpp"

#include "fields/long_words.hpp"
#include "fields/word.hpp"

namespace ssg {
namespace {

// Any modulus of several words, by long division: Montgomery's form needs an odd one.
class LongDivision {
 public:
  using Unit = u64;

  explicit LongDivision(std::vector<u64> n) : n_(std::move(n)) {}

  size_t width() const { return n_.size(); }
  size_t sum_width() const { return 2 * width() + 2; }
  size_t limbs() const { return width(); }

  void read(u64* out, const u64* words) const { std::copy_n(words, width(), out); }
  void write(u64* words, const u64* a) const { std::copy_n(a, width(), words); }
  void widen(u64* sum, const u64* a) const { std::copy_n(a, width(), sum); }
  void accumulate(u64* sum, const u64* const* a, const u64* const* b, unsigned k) const {
    add_products(sum, a, b, k, width());
  }
  void reduce(u64* out, u64* sum) const {
    take_remainder(sum, sum_width(), n_);
    std::copy_n(sum, width(), out);
  }
  void negated_inverse(u64* out, const u64* a) const {
    std::memmove(out, a, width() * sizeof(u64));
    invert_unit(out, n_);
  }

 private:
  std::vector<u64> n_;
};

}  // namespace

std::unique_ptr<Field> make_integers_modulo(const std::vector<u64>& n, const Loops& loops) {
  std::unique_ptr<Field> ring;
  if (n[0] % 2 || (n.size() == 1 && (n[0] == 2 || n[0] >> 31))) {
    ring = make_field(n, {}, loops);
  } else if (n.size() == 1) {
    ring = std::make_unique<ScalarField<WordArithmetic>>(WordArithmetic(n[0]));
  } else {
    ring = std::make_unique<ScalarField<LongDivision>>(LongDivision(n));
  }
  // A combination may vanish by a zero divisor, and would hide a pivot that is no unit.
  ring->random_digits = {};
  return ring;
}

}  // namespace ssg
