#include "rational/integer.hpp"

#include "base/library.hpp"

namespace ssg {

Gmp::Gmp(void* library) {
  const Library gmp{library, "Sage's GMP"};
  gmp.bind(init_set, "__gmpz_init_set");
  gmp.bind(clear, "__gmpz_clear");
  gmp.bind(set, "__gmpz_set");
  gmp.bind(cmp, "__gmpz_cmp");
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

// A greatest common divisor costs many products. So one is taken for a whole group, with the
// product of its numerators; what each shares with the denominator divides that, and is quick to
// find.
void for_each_in_lowest_terms(const Gmp& gmp, const Fractions& fractions,
                              const std::function<void(size_t, const Mpz&, const Mpz&)>& visit) {
  constexpr size_t group = 48;
  const IntegerList& numerators = fractions.numerators;
  const Mpz whole = fractions.denominator();
  Integer shared(gmp, whole), product(gmp), factor(gmp), numerator(gmp), denominator(gmp);
  Poller poller;
  for (size_t first = 0; first < numerators.size(); first += group) {
    const size_t end = std::min(first + group, numerators.size());
    if (whole.length() > 2) {
      shared = Integer(gmp, 1);
      for (size_t j = first; j < end; ++j, poller.step(whole.length() * whole.length())) {
        const Mpz n = numerators[j];
        if (!n.size) continue;
        gmp.mul(&product, &shared, &n);
        gmp.tdiv_r(&shared, &product, &whole);
      }
      gmp.gcd(&shared, &shared, &whole);
    }
    for (size_t j = first; j < end; ++j, poller.step(100 + whole.length() * whole.length())) {
      const Mpz n = numerators[j];
      if (!n.size) continue;
      if (!shared.is_one()) gmp.gcd(&factor, &n, &shared);
      if (shared.is_one() || factor.is_one()) {
        visit(j, n, whole);
        continue;
      }
      gmp.divexact(&numerator, &n, &factor);
      gmp.divexact(&denominator, &whole, &factor);
      visit(j, numerator, denominator);
    }
  }
}

}  // namespace ssg
