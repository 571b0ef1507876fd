// Python's numbers and containers as the kernel's, and back.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "rational/integer.hpp"
#include "tasks/solver.hpp"

namespace ssg {

namespace nb = nanobind;

// A handle from dlopen for one of Sage's compiled modules, and the GMP that those have loaded.
void* library_of(const char* module);
const Gmp& gmp();

// Raises the interrupt that has come, if any. Python runs its handlers only in the main thread.
inline void check_signals() {
  if (PyErr_CheckSignals()) throw nb::python_error();
}

inline nb::object integer_of(const Mpz& value) {
  const auto size =
      value.length() < 2
          ? nb::cast(value.size ? value.limbs[0] : 0)
          : nb::handle(reinterpret_cast<PyObject*>(&PyLong_Type))
                .attr("from_bytes")(nb::bytes(value.limbs, 8 * value.length()), "little");
  return value.size < 0 ? -size : size;
}

inline nb::list integers_of(const IntegerList& integers) {
  nb::list made;
  for (size_t j = 0; j < integers.size(); ++j) made.append(integer_of(integers[j]));
  return made;
}

inline nb::bytes bytes_of(const auto& words) {
  return nb::bytes(words.data(), words.size() * sizeof words[0]);
}

// Those of the absolute value: so many, or else as few as it needs.
inline std::vector<u64> words_of(nb::handle value, size_t count = 0) {
  if (u64 word; count < 2 && nb::try_cast(value, word)) return {word};
  const nb::object size = nb::int_(value).attr("__abs__")();
  std::vector<u64> words(count ? count : (nb::cast<size_t>(size.attr("bit_length")()) + 63) / 64);
  const nb::bytes digits(size.attr("to_bytes")(8 * words.size(), "little"));
  std::memcpy(words.data(), digits.data(), digits.size());
  return words;
}

inline void with_integer(nb::handle value, auto&& use) {
  const std::vector<u64> words = words_of(value);
  use(view(words.data(), words.size(), nb::borrow(value) < nb::int_(0)));
}

// nanobind's own conversions of containers end the process if memory runs out.
template <class T>
T read(nb::handle value) {
  T made;
  if constexpr (std::is_same_v<T, IntegerList>) {
    for (nb::handle item : value) with_integer(item, [&](const Mpz& n) { made.push(n); });
  } else if constexpr (std::is_same_v<T, Words> || std::is_same_v<T, std::string>) {
    const auto bytes = nb::cast<nb::bytes>(value);
    made.resize(bytes.size() / sizeof made[0]);
    if (!made.empty()) std::memcpy(made.data(), bytes.data(), made.size() * sizeof made[0]);
  } else if constexpr (requires { made.begin(); }) {
    for (nb::handle item : value) made.push_back(read<typename T::value_type>(item));
  } else {
    made = nb::cast<T>(value);
  }
  return made;
}

template <class Step>
auto unlocked(Step&& step) {
  const nb::gil_scoped_release others_may_run;
  return step();
}

}  // namespace ssg
