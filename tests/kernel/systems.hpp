// Jobs with small integer coefficients, for the kernel's tests.
#pragma once

#include <map>
#include <random>

#include "tasks/solver.hpp"

namespace ssg {

struct Example {
  Job job;
  std::vector<i64> coefficients;

  void add_term(i64 coefficient, const std::vector<u64>& exponents) {
    Vec<u64>& powers = job.system.powers;
    for (u64 v = 0; v < exponents.size(); ++v)
      if (exponents[v]) powers.insert(powers.end(), {v, exponents[v]});
    job.system.power_ends.push_back(powers.size());
    coefficients.push_back(coefficient);
  }
  void end_polynomial() { job.system.term_ends.push_back(job.system.terms()); }
};

inline Order degrevlex(size_t n) { return reverse_lexicographic(std::vector<i64>(n, 1)); }

inline Order lex(size_t n) {
  std::vector<WeightRow> rows;
  for (u32 v = 0; v < n; ++v) rows.push_back({{v, 1}});
  return {rows, std::vector<i64>(n, 1)};
}

inline Example cyclic(const Order& order) {
  Example example;
  example.job.order = order;
  const size_t n = order.variables();
  for (size_t degree = 1; degree <= n; ++degree, example.end_polynomial()) {
    for (size_t start = 0; start < (degree < n ? n : 1); ++start) {
      std::vector<u64> exponents(n);
      for (size_t i = 0; i < degree; ++i) exponents[(start + i) % n] = 1;
      example.add_term(1, exponents);
    }
    if (degree == n) example.add_term(-1, std::vector<u64>(n));
  }
  return example;
}

inline Example katsura(const Order& order) {
  Example example;
  example.job.order = order;
  const i64 n = i64(order.variables());
  for (i64 m = 0; m < n; ++m, example.end_polynomial()) {
    std::map<std::vector<u64>, i64> terms;
    const auto add = [&](i64 coefficient, std::initializer_list<i64> variables) {
      std::vector<u64> exponents(order.variables());
      for (const i64 v : variables) ++exponents[size_t(std::abs(v))];
      terms[exponents] += coefficient;
    };
    for (i64 i = 1 - n; i < n; ++i) {
      if (m == n - 1) add(1, {i});
      if (m < n - 1 && std::abs(m - i) < n) add(1, {i, m - i});
    }
    m == n - 1 ? add(-1, {}) : add(-1, {m});
    for (const auto& [exponents, coefficient] : terms) example.add_term(coefficient, exponents);
  }
  return example;
}

// Adds x^e - x for the first variable.
inline Example with_power(Example example, u64 e) {
  example.add_term(1, {e});
  example.add_term(-1, {1});
  example.end_polynomial();
  return example;
}

// Coefficients lie between 1 and `most`; one term in eight is missing.
inline Example quadrics(const Order& order, size_t count, u64 most) {
  Example example;
  example.job.order = order;
  const size_t n = order.variables();
  std::minstd_rand random;
  for (size_t f = 0; f < count; ++f, example.end_polynomial()) {
    for (size_t a = 0; a <= n; ++a) {
      for (size_t b = a; b <= n; ++b) {
        std::vector<u64> exponents(n + 1);
        ++exponents[a], ++exponents[b];
        exponents.pop_back();
        if (random() % 8) example.add_term(i64(1 + random() % most), exponents);
      }
    }
  }
  return example;
}

}  // namespace ssg
