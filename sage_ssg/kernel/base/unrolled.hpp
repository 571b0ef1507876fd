// Turns a small number into a compile-time constant, so that loops over it unroll.
#pragma once

#include <type_traits>

#include "base/types.hpp"

namespace ssg {

// Calls action(n), with n as a constant if it is one of those listed.
template <size_t First, size_t... Rest, class Action>
decltype(auto) with_constant(size_t n, Action&& action) {
  if (n == First) return action(std::integral_constant<size_t, First>{});
  if constexpr (sizeof...(Rest) > 0) {
    return with_constant<Rest...>(n, action);
  } else {
    return action(n);
  }
}

// For the words of a monomial.
template <class Action>
decltype(auto) unrolled(size_t words, Action&& action) {
  return with_constant<1, 2, 3, 4, 5, 6, 7, 8>(words, action);
}

// For the bytes of a number.
template <class Action>
decltype(auto) with_width(size_t bytes, Action&& action) {
  return with_constant<1, 2, 4, 8, 32>(bytes, action);
}

}  // namespace ssg
