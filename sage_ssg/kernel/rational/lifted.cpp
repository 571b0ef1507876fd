#include "rational/lifted.hpp"

namespace ssg {
namespace {

Fractions negated_words(const Field& field, const Fractions& words) {
  Fractions result;
  Vec<u64> limbs(field.limbs);
  Buffer element = field.row(1);
  for (size_t j = 0; j < words.numerators.size(); ++j) {
    const Mpz value = words.numerators[j];
    std::fill(std::copy_n(value.limbs, value.length(), limbs.begin()), limbs.end(), 0);
    field.read(element.data(), limbs.data(), 1);
    field.scale(element.data(), field.minus_one(), 1);
    field.write(limbs.data(), element.data(), 1);
    result.numerators.push(view(limbs.data(), limbs.size(), true));
  }
  return result;
}

// The blocks of a row ascend by lex.
Polynomial flatten(const Domain& domain, const Monoid& from, const Polynomial& f,
                   const ExactRow& row, const Monoid& to, Fractions& tail) {
  const size_t k = domain.parameters, entries = f.length() + 1;
  auto support = make_counted<Support>(to.words());
  const auto add = [&](WordList& list, Monomial m, const u32* exponents) {
    Word* const out = list.emplace();
    to.put_position(out, from.position(m));
    from.for_each_power(m, [&](u32 v, u64 e) { to.put(out, v, e); });
    for (size_t t = 0; exponents && t < k; ++t) to.put(out, from.variables() + t, exponents[t]);
    to.complete(out);
  };
  add(support->leads, f.lead(), nullptr);
  if (domain.degree) tail.set_denominator(row.numbers.denominator());
  Poller poller;
  for (size_t j = domain.degree ? 1 : 0; j < entries; ++j) {
    for (size_t b = row.monomials.size() / k; b--; poller.step(50)) {
      const Mpz number = row.numbers.numerators[b * entries + j];
      if (!number.size) continue;
      add(support->tail, j ? f.monomial(j - 1) : f.lead(), &row.monomials[b * k]);
      tail.numerators.push(number);
    }
  }
  if (domain.finite) tail = negated_words(*domain.finite, tail);
  return {support, nullptr, 0, 0};
}

void append_word(std::string& bytes, u64 word) {
  bytes.append(reinterpret_cast<const char*>(&word), sizeof word);
}

u64 take_word(std::string_view& bytes) {
  if (bytes.size() < 8) throw std::runtime_error("the rows are not those of this run");
  const u64 word = load_word(reinterpret_cast<const u8*>(bytes.data()));
  bytes.remove_prefix(8);
  return word;
}

}  // namespace

Lifted as_lifted(const Domain& domain, const Solution& solution, const ExactRows& rows) {
  Lifted lifted{solution, {}};
  lifted.solution.stages = {};
  Basis& result = lifted.solution.result;
  if (!domain.parameters) {
    for (Polynomial& f : result.polynomials) {
      const std::shared_ptr<const ExactRow>& row =
          rows.at(std::exchange(f.coefficients, nullptr)->id);
      lifted.tails.emplace_back(row, &row->numbers);
    }
    return lifted;
  }
  const Monoid& own = *solution.result.monoid;
  lifted.solution.tails_only |= domain.has_free_parameters();
  const auto stage = [&](const auto& monoid) {
    Polynomials flat;
    lifted.tails.clear();
    for (const Polynomial& f : solution.result.polynomials) {
      Fractions tail;
      flat.push_back(flatten(domain, own, f, *rows.at(f.coefficients->id), *monoid, tail));
      lifted.tails.push_back(std::make_shared<const Fractions>(std::move(tail)));
    }
    return flat;
  };
  for (unsigned bits = own.bits();; bits *= 2) {
    if (bits > 64) throw std::overflow_error("a weighted degree does not fit 63 bits");
    result.monoid =
        std::make_shared<const Monoid>(with_parameters(own.order(), domain.parameters), bits);
    try {
      result.polynomials = stage(result.monoid);
      return lifted;
    } catch (const ExponentOverflow&) {
    }
  }
}

void append_row(std::string& bytes, const ExactRow& row) {
  append_word(bytes, row.monomials.size());
  for (const u32 exponent : row.monomials) append_word(bytes, exponent);
  const IntegerList& numerators = row.numbers.numerators;
  append_word(bytes, numerators.size());
  for (size_t j = 0; j <= numerators.size(); ++j) {
    const Mpz number = j ? numerators[j - 1] : row.numbers.denominator();
    append_word(bytes, u64(i64{number.size}));
    for (size_t w = 0; w < number.length(); ++w) append_word(bytes, number.limbs[w]);
  }
  checkpoint();
}

ExactRow take_row(std::string_view& bytes) {
  ExactRow row;
  for (u64 count = take_word(bytes); count--;) row.monomials.push_back(u32(take_word(bytes)));
  Vec<u64> limbs;
  for (u64 j = 0, count = take_word(bytes); j <= count; ++j) {
    const i64 size = i64(take_word(bytes));
    for (limbs.clear(); i64(limbs.size()) < std::abs(size);) limbs.push_back(take_word(bytes));
    const Mpz number = view(limbs.data(), limbs.size(), size < 0);
    j ? row.numbers.numerators.push(number) : row.numbers.set_denominator(number);
  }
  checkpoint();
  return row;
}

}  // namespace ssg
