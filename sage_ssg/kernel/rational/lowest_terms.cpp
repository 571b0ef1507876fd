#include "rational/lowest_terms.hpp"

namespace ssg {
namespace {

// So many neighbours share the work of a greatest common divisor. Fewer repay no trial division.
constexpr size_t group = 32;
constexpr u64 trial_bound = 128;
// A word at a time is quadratic, so the rest of a long power stays with the large factors.
constexpr size_t most_words = 64;

u64 inverse_of_odd(u64 a) {
  u64 x = a;
  for (int i = 0; i < 5; ++i) x *= 2 - a * x;
  return x;
}

// Writes q to `quotient` and returns r, where q d - r 2^(64 n) is the number and 0 <= r < d.
u64 divide_from_below(u64* quotient, const u64* limbs, size_t n, u64 d, u64 inverse) {
  u64 carry = 0;
  for (size_t i = 0; i < n; ++i) {
    const u64 limb = limbs[i], q = quotient[i] = (limb - carry) * inverse;
    carry = u64(u128{q} * d >> 64) + (limb < carry);
  }
  return carry;
}

// The small prime factors of a denominator, which are cancelled a word at a time.
class SmallFactors {
 public:
  // Divides them out of `denominator`.
  SmallFactors(const Gmp& gmp, Integer& denominator) : twos_(trailing_zeros(denominator)) {
    gmp.tdiv_q_2exp(&denominator, &denominator, twos_);
    for (u64 p = 3; p < trial_bound; p += 2) {
      for (const Mpz prime = view(&p, 1);
           words_.size() < most_words && !gmp.residue(denominator, p);) {
        gmp.divexact(&denominator, &denominator, &prime);
        if (words_.empty() || words_.back().value > ~u64{0} / p) words_.emplace_back();
        Word& word = words_.back();
        if (word.powers.empty() || word.powers.back().prime != p)
          word.powers.push_back({p, inverse_of_odd(p), ~u64{0} / p, 0});
        Power& power = word.powers.back();
        word.value *= p, word.inverse *= power.inverse, ++power.exponent;
      }
    }
  }

  // Makes n / (d times these factors) a fraction in lowest terms, if n / d is one. The parts borrow
  // from this object until the next call.
  void cancel(Mpz& n, Mpz& d) {
    const size_t twos = std::min(twos_, trailing_zeros(n)), left = twos_ - twos;
    size_t above = n.length() - twos / 64, below = d.length();
    top_.resize(above), spare_.resize(above);
    bottom_.assign(left / 64 + below + words_.size() + 1, 0);
    const u64* const from = n.limbs + twos / 64;
    for (size_t i = 0; i < above; ++i)
      top_[i] = u64((u128{i + 1 < above ? from[i + 1] : 0} << 64 | from[i]) >> twos % 64);
    u64* const bottom = bottom_.data() + left / 64;
    std::copy_n(d.limbs, below, bottom);
    const auto multiply = [&](u64 factor) {
      u64 carry = 0;
      for (size_t i = 0; i < below; ++i) {
        const u128 product = u128{bottom[i]} * factor + carry;
        bottom[i] = u64(product), carry = u64(product >> 64);
      }
      if (carry) bottom[below++] = carry;
    };
    multiply(u64{1} << left % 64);
    for (const Word& word : words_) {
      u64 r = divide_from_below(spare_.data(), top_.data(), above, word.value, word.inverse);
      if (!r) {
        top_.swap(spare_);
      } else {
        u64 shared = 1, inverse = 1;
        for (const Power& power : word.powers)
          for (u32 e = power.exponent; e-- && r * power.inverse <= power.most;)
            r *= power.inverse, shared *= power.prime, inverse *= power.inverse;
        if (shared > 1) divide_from_below(top_.data(), top_.data(), above, shared, inverse);
        multiply(word.value * inverse);
      }
      above -= !top_[above - 1];
    }
    n = view(top_.data(), above, n.size < 0), d = view(bottom_.data(), left / 64 + below);
  }

 private:
  // A word is a multiple of the prime exactly if its product with `inverse` is at most `most`.
  struct Power {
    u64 prime, inverse, most;
    u32 exponent;
  };
  struct Word {
    u64 value = 1, inverse = 1;
    std::vector<Power> powers;
  };

  static size_t trailing_zeros(const Mpz& a) {
    size_t i = 0;
    while (!a.limbs[i]) ++i;
    return 64 * i + size_t(__builtin_ctzll(a.limbs[i]));
  }

  size_t twos_;
  std::vector<Word> words_;
  std::vector<u64> top_, spare_, bottom_;
};

// A greatest common divisor costs many products, so a group of neighbours shares the work. First
// goes the factor that all of them share with the denominator. What any of them still shares with
// it divides the product of their numerators, and is usually short.
template <class Visit>
void cancel_in_groups(const Gmp& gmp, const IntegerList& numerators, const Mpz& whole,
                      Visit&& visit) {
  const Integer one(gmp, 1);
  Integer common(one), rest(gmp, whole), shared(rest), work(gmp), factor(gmp), denominator(gmp);
  std::vector<Integer> quotients(whole.length() > 2 ? std::min(group, numerators.size()) : 0, one);
  Poller poller;
  for (size_t first = 0; first < numerators.size(); first += group) {
    const size_t count = std::min(group, numerators.size() - first);
    Mpz parts[group];
    for (size_t j = 0; j < count; ++j) parts[j] = numerators[first + j];
    const auto each_part = [&](auto&& action) {
      for (size_t j = 0; j < count; ++j, poller.step(100 + whole.length() * whole.length()))
        if (parts[j].size) action(j, parts[j]);
    };
    if (!quotients.empty()) {
      common = rest = whole;
      each_part([&](size_t, const Mpz& n) {
        if (common.is_one()) return;
        gmp.tdiv_r(&work, &n, &common);
        if (work.size) gmp.gcd(&common, &common, &work);
      });
      if (!common.is_one()) {
        gmp.divexact(&rest, &whole, &common);
        each_part(
            [&](size_t j, Mpz& n) { gmp.divexact(&quotients[j], &n, &common), n = quotients[j]; });
      }
      shared = one;
      each_part([&](size_t, const Mpz& n) {
        gmp.mul(&work, &shared, &n);
        gmp.tdiv_r(&shared, &work, &rest);
      });
      gmp.gcd(&shared, &shared, &rest);
    }
    each_part([&](size_t j, const Mpz& n) {
      if (!shared.is_one()) gmp.gcd(&factor, &n, &shared);
      if (shared.is_one() || factor.is_one()) return visit(first + j, n, rest);
      gmp.divexact(&work, &n, &factor);
      gmp.divexact(&denominator, &rest, &factor);
      visit(first + j, work, denominator);
    });
  }
}

}  // namespace

void for_each_in_lowest_terms(const Gmp& gmp, const Fractions& fractions,
                              const std::function<void(size_t, const Mpz&, const Mpz&)>& visit) {
  Integer rest(gmp, fractions.denominator());
  if (fractions.numerators.size() < group || rest.is_one())
    return cancel_in_groups(gmp, fractions.numerators, rest, visit);
  SmallFactors small(gmp, rest);
  Poller poller;
  cancel_in_groups(gmp, fractions.numerators, rest, [&](size_t j, Mpz n, Mpz d) {
    poller.step(most_words * n.length());
    small.cancel(n, d);
    visit(j, n, d);
  });
}

}  // namespace ssg
