// The lattice has the vectors (d, d a_1, ..., d a_k), modulo the modulus in all but the first
// place. That place has a weight, which falls step by step, so the d of a reduced basis grow. Each
// step is Lenstra, Lenstra and Lovász's reduction of the leading bits, as floats. A rounding error
// can only spoil the guess.
#include "rational/lattice.hpp"

#include <cmath>

namespace ssg {
namespace {

constexpr size_t rank = lattice_residues + 1;
// A step lowers the weight by so many bits, which leaves the floats enough of theirs.
constexpr i64 step_bits = 36;
// The product of a vector's entries is so many bits below that of an ordinary one.
constexpr size_t margin = 24;

using Floats = std::array<double, rank>;
using Square = std::array<Floats, rank>;

double scaled(const Mpz& a, i64 shift) {
  const i64 n = i64(a.length());
  const double top = n ? double(a.limbs[n - 1]) * 0x1p64 + (n > 1 ? double(a.limbs[n - 2]) : 0) : 0;
  return std::ldexp(a.size < 0 ? -top : top, int(std::max<i64>(64 * (n - 2) + shift, -2000)));
}

double dot(const Floats& a, const Floats& b) {
  double sum = 0;
  for (size_t j = 0; j < rank; ++j) sum += a[j] * b[j];
  return sum;
}

void subtract(Floats& a, double times, const Floats& b) {
  for (size_t j = 0; j < rank; ++j) a[j] -= times * b[j];
}

// The integer matrix that reduces the basis.
Square reduction_of(Square basis) {
  Square change{}, orthogonal;
  Floats inverses;
  for (size_t i = 0; i < rank; ++i) change[i][i] = 1;
  for (size_t i = 0, turns = 0; i < rank && turns < 2000; ++turns) {
    orthogonal[i] = basis[i];
    double last = 0;
    for (size_t j = i; j--;) {
      const double share = dot(basis[i], orthogonal[j]) * inverses[j];
      if (!(std::abs(share) < 0x1p40)) return change;
      const double times = (share + 0x1.8p52) - 0x1.8p52;
      subtract(basis[i], times, basis[j]), subtract(change[i], times, change[j]);
      subtract(orthogonal[i], times, basis[j]);
      subtract(orthogonal[i], share - times, orthogonal[j]);
      if (j + 1 == i) last = share - times;
    }
    const double norm = dot(orthogonal[i], orthogonal[i]);
    if (i && norm * inverses[i - 1] < 0.6 - last * last) {
      std::swap(basis[i], basis[i - 1]), std::swap(change[i], change[i - 1]);
      --i;
    } else {
      inverses[i++] = 1 / norm;
    }
  }
  return change;
}

}  // namespace

std::optional<Integer> common_denominator(const Gmp& gmp, const std::vector<Integer>& residues,
                                          const Mpz& modulus) {
  std::vector<Integer> basis(rank * rank, Integer(gmp)), column(rank, Integer(gmp));
  basis[0] = Integer(gmp, 1);
  for (size_t j = 1; j < rank; ++j) basis[j] = residues[j - 1], basis[j * rank + j] = modulus;
  const size_t bits = modulus.bits();
  Poller poller;
  for (i64 weight = i64(bits), top = weight; weight > -step_bits; poller.step(5000 + bits)) {
    weight -= step_bits;
    Square floats;
    for (size_t i = 0; i < rank * rank; ++i)
      floats[i / rank][i % rank] = scaled(basis[i], (i % rank ? 0 : weight) - top);
    const Square change = reduction_of(floats);
    for (size_t j = 0; j < rank; ++j) {
      for (size_t i = 0; i < rank * rank; ++i) {
        const double entry = change[i / rank][i % rank];
        if (!(std::abs(entry) < 0x1p53)) return std::nullopt;
        const u64 size = u64(std::abs(entry));
        const Mpz factor = view(&size, 1, entry < 0);
        (i % rank ? gmp.addmul : gmp.mul)(&column[i / rank], &basis[i % rank * rank + j], &factor);
      }
      for (size_t i = 0; i < rank; ++i) basis[i * rank + j].swap(column[i]);
    }
    for (size_t i = top = 0; i < rank; ++i) {
      Integer& d = basis[i * rank];
      size_t own = 0;
      for (size_t j = 1; j < rank; ++j) own = std::max(own, basis[i * rank + j].bits());
      if (d.size && d.bits() + lattice_residues * own + margin <= lattice_residues * bits)
        return d.size = std::abs(d.size), d;
      top = std::max(top, i64(own));
    }
  }
  return std::nullopt;
}

}  // namespace ssg
