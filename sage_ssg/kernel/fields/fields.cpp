#include "fields/fields.hpp"

#include <cmath>

#include "fields/binary.hpp"
#include "fields/carryless.hpp"
#include "fields/extension.hpp"
#include "fields/montgomery.hpp"
#include "fields/narrow.hpp"
#include "fields/word.hpp"

namespace ssg {
namespace {

using std::make_unique;

template <class Arithmetic>
std::unique_ptr<Field> scalar(Arithmetic arithmetic) {
  return make_unique<ScalarField<Arithmetic>>(std::move(arithmetic));
}

template <size_t N>
std::unique_ptr<Field> large_prime_field(const std::vector<u64>& p) {
  if constexpr (N > 8) {
    return scalar(Montgomery<0>(p));
  } else {
    return p.size() == N ? scalar(Montgomery<N>(p)) : large_prime_field<N + 1>(p);
  }
}

std::unique_ptr<Field> word_prime_field(u64 p, const Loops& loops) {
  if (p == 2) return make_unique<BinaryField>(loops);
  if (p >> 8 == 0) return make_unique<NarrowField<i8, i32, 1>>(&p, loops.bits8);
  if (p >> 16 == 0) return make_unique<NarrowField<i16, i32, 1>>(&p, loops.bits16);
  if (p >> 31 == 0) return make_unique<NarrowField<i32, i64, 1>>(&p, loops.bits32);
  return make_unique<WordField>(p, loops);
}

std::unique_ptr<Field> any_field(const std::vector<u64>& p, const std::vector<u64>& modulus,
                                 const Loops& loops) {
  if (modulus.empty())
    return p.size() == 1 ? word_prime_field(p[0], loops) : large_prime_field<2>(p);
  if (p.size() > 1) return scalar(Extension(Montgomery<0>(p), modulus));
  const size_t k = modulus.size();
  if (p[0] == 2 && k <= 64) return make_unique<CarrylessField<1>>(Carryless<1>(modulus, loops));
  if (p[0] == 2 && k <= 128) return make_unique<CarrylessField<2>>(Carryless<2>(modulus, loops));
  if (std::pow(double(p[0]), double(k)) < 65536) return scalar(Logarithms(p[0], modulus));
  return scalar(Extension(WordArithmetic(p[0]), modulus));
}

}  // namespace

std::unique_ptr<Field> make_field(const std::vector<u64>& p, const std::vector<u64>& modulus,
                                  const Loops& loops) {
  std::unique_ptr<Field> field = any_field(p, modulus, loops);
  // Digits of at most 32 bits are cheap to draw.
  const size_t k = modulus.size();
  if (p.size() > 1 || p[0] >> 32) {
    field->random_digits = {u64{1} << 32, 1};
  } else if (p[0] == 2 && k && k <= 128) {
    field->random_digits = {u64{1} << std::min<size_t>(k, 32), 1};
  } else {
    field->random_digits = {p[0], field->limbs};
  }
  return field;
}

}  // namespace ssg
