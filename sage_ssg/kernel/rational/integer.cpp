#include "rational/integer.hpp"

#include "base/library.hpp"

namespace ssg {

Gmp::Gmp(void* library) {
  const Library gmp{library, "Sage's GMP"};
  gmp.bind(init_set, "__gmpz_init_set");
  gmp.bind(clear, "__gmpz_clear");
  gmp.bind(set, "__gmpz_set");
  gmp.bind(cmp, "__gmpz_cmp");
  gmp.bind(cmpabs, "__gmpz_cmpabs");
  gmp.bind(divisible_p, "__gmpz_divisible_p");
  gmp.bind(gcdext, "__gmpz_gcdext");
  gmp.bind(fdiv_qr, "__gmpz_fdiv_qr");
  gmp.bind(add, "__gmpz_add");
  gmp.bind(mul, "__gmpz_mul");
  gmp.bind(addmul, "__gmpz_addmul");
  gmp.bind(gcd, "__gmpz_gcd");
  gmp.bind(lcm, "__gmpz_lcm");
  gmp.bind(divexact, "__gmpz_divexact");
  gmp.bind(tdiv_r, "__gmpz_tdiv_r");
  gmp.bind(tdiv_qr, "__gmpz_tdiv_qr");
  gmp.bind(tdiv_q_2exp, "__gmpz_tdiv_q_2exp");
  gmp.bind(mpn_mul, "__gmpn_mul");
  gmp.bind(mpn_add_n, "__gmpn_add_n");
  gmp.bind(mpn_addmul_1, "__gmpn_addmul_1");
  gmp.bind(mpn_submul_1, "__gmpn_submul_1");
  gmp.bind(mpn_divrem_1, "__gmpn_divrem_1");
  gmp.bind(mpn_mod_1, "__gmpn_mod_1");
}

// A greatest common divisor costs many products, so a group of neighbours shares the work. First
// goes the factor that all of them share with the denominator. What any of them still shares with
// it divides the product of their numerators, and is usually short.
void for_each_in_lowest_terms(const Gmp& gmp, const Fractions& fractions,
                              const std::function<void(size_t, const Mpz&, const Mpz&)>& visit) {
  constexpr size_t group = 32;
  const IntegerList& numerators = fractions.numerators;
  const Mpz whole = fractions.denominator();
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

}  // namespace ssg
