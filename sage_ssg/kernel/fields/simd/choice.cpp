#include <array>

#include "fields/simd/loops.hpp"

namespace ssg {

const Loops* const* available_loops() {
  static const auto found = [] {
    std::array<const Loops*, 5> list{};
    size_t count = 0;
#ifdef __x86_64__
    const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("pclmul");
    const bool avx512 = avx2 && __builtin_cpu_supports("avx512f") &&
                        __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512dq") &&
                        __builtin_cpu_supports("avx512vl");
    if (avx512 && __builtin_cpu_supports("avx512ifma")) list[count++] = &avx512ifma_loops;
    if (avx512) list[count++] = &avx512_loops;
    if (avx2) list[count++] = &avx2_loops;
#endif
    list[count] = &portable_loops;
    return list;
  }();
  return found.data();
}

}  // namespace ssg
