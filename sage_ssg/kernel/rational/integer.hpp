// Big integers from the GMP that the host has loaded already, reached through a table of functions.
//
// The host's GMP may allocate through hooks that are not safe in other threads. So Integer stays on
// the thread that started the run; other threads call the mpn functions, which allocate nothing.
#pragma once

#include <cstdlib>

#include "base/memory.hpp"
#include "base/memory_probe.hpp"

namespace ssg {

// GMP's mpz_t. The sign of `size` is the number's.
struct Mpz {
  int allocated, size;
  u64* limbs;

  size_t length() const { return size_t(std::abs(size)); }
  size_t bits() const {
    return size ? 64 * length() - size_t(__builtin_clzll(limbs[length() - 1])) : 0;
  }
  bool is_one() const { return size == 1 && limbs[0] == 1; }
};

// A number that borrows its limbs, which may end in zeros.
inline Mpz view(const u64* limbs, size_t length, bool negative = false) {
  while (length && !limbs[length - 1]) --length;
  return {0, negative ? -int(length) : int(length), const_cast<u64*>(limbs)};
}

struct Gmp {
  using Binary = void (*)(Mpz*, const Mpz*, const Mpz*);

  // `library` is a handle from dlopen through which GMP is found.
  explicit Gmp(void* library);

  void (*init_set)(Mpz*, const Mpz*);
  void (*clear)(Mpz*);
  void (*set)(Mpz*, const Mpz*);
  int (*cmp)(const Mpz*, const Mpz*);
  int (*cmpabs)(const Mpz*, const Mpz*);
  int (*divisible_p)(const Mpz*, const Mpz*);
  void (*gcdext)(Mpz*, Mpz*, Mpz*, const Mpz*, const Mpz*);
  void (*fdiv_qr)(Mpz*, Mpz*, const Mpz*, const Mpz*);
  Binary add, mul, addmul, gcd, lcm, divexact, tdiv_r;
  void (*tdiv_qr)(Mpz*, Mpz*, const Mpz*, const Mpz*);
  void (*tdiv_q_2exp)(Mpz*, const Mpz*, unsigned long);
  // It allocates only if a factor has thousands of limbs.
  u64 (*mpn_mul)(u64*, const u64*, long, const u64*, long);
  u64 (*mpn_add_n)(u64*, const u64*, const u64*, long);
  u64 (*mpn_addmul_1)(u64*, const u64*, long, u64);
  u64 (*mpn_submul_1)(u64*, const u64*, long, u64);
  u64 (*mpn_divrem_1)(u64*, long, const u64*, long, u64);
  u64 (*mpn_mod_1)(const u64*, long, u64);
  bool is_on_malloc;  // the digits that GMP had just freed were the next block of malloc

  // init_set for millions of numbers, which are not zero. Sage's allocator is malloc between two
  // atomic operations, which cost as much as the rest of a term.
  void init_copy(Mpz* to, const Mpz& from) const {
    u64* const limbs = is_on_malloc ? static_cast<u64*>(std::malloc(8 * from.length())) : nullptr;
    if (!limbs) return init_set(to, &from);
    from.length() == 1 ? void(*limbs = *from.limbs)
                       : void(std::memcpy(limbs, from.limbs, 8 * from.length()));
    *to = {int(from.length()), from.size, limbs};
  }

  // In [0, m).
  u64 residue(const Mpz& a, u64 m) const {
    const u64 r = a.length() > 1 ? mpn_mod_1(a.limbs, long(a.length()), m)
                  : a.size       ? a.limbs[0] % m
                                 : 0;
    return a.size < 0 && r ? m - r : r;
  }
};

class Integer : public Mpz {
 public:
  Integer(const Gmp& gmp, const Mpz& value) : gmp_(&gmp) { gmp.init_set(this, &value); }
  explicit Integer(const Gmp& gmp, u64 value = 0) : Integer(gmp, view(&value, 1)) {}
  Integer(const Integer& other) : Integer(*other.gmp_, other) {}
  Integer& operator=(const Mpz& value) { return gmp_->set(this, &value), *this; }
  Integer& operator=(const Integer& value) { return *this = static_cast<const Mpz&>(value); }
  ~Integer() { gmp_->clear(this); }

  void swap(Integer& other) { std::swap<Mpz>(*this, other); }

 private:
  const Gmp* gmp_;
};

// Integers one after another, in memory of the run's own.
class IntegerList {
 public:
  bool operator==(const IntegerList&) const = default;
  size_t size() const { return ends_.size(); }
  size_t limbs() const { return limbs_.size(); }
  Mpz operator[](size_t i) const {
    const size_t begin = i ? ends_[i - 1] / 2 : 0;
    return view(limbs_.data() + begin, ends_[i] / 2 - begin, ends_[i] % 2);
  }
  void push(const Mpz& value) {
    limbs_.insert(limbs_.end(), value.limbs, value.limbs + value.length());
    ends_.push_back(2 * limbs_.size() + (value.size < 0));
  }
  void reserve(size_t count, size_t limbs) { ends_.reserve(count), limbs_.reserve(limbs); }

 private:
  Vec<u64> limbs_;
  Vec<u64> ends_;  // doubled, plus one if the number is negative
};

// Rational numbers over one positive denominator.
struct Fractions {
  IntegerList numerators;
  Vec<u64> denominator_limbs;  // none for one: the binding needs a constructor that cannot fail

  Mpz denominator() const {
    static constexpr u64 one = 1;
    if (denominator_limbs.empty()) return view(&one, 1);
    return view(denominator_limbs.data(), denominator_limbs.size());
  }
  void set_denominator(const Mpz& d) { denominator_limbs.assign(d.limbs, d.limbs + d.length()); }
};

}  // namespace ssg
