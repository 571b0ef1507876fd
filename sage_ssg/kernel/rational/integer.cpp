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
  const std::uintptr_t freed = std::uintptr_t(Integer(*this, 1).limbs);
  void* volatile const block = std::malloc(8);
  is_on_malloc = std::uintptr_t(block) == freed;
  std::free(block);
}

}  // namespace ssg
