// A problem on its way into the kernel.
#pragma once

#include "rational/parameters.hpp"

namespace ssg {

// A job with its coefficients: words as Field::read takes them, or integers.
struct Input {
  Job job;
  Vec<u64> words;
  Fractions integers;
  Domain domain;

  // The coefficients as Lifting takes them.
  Fractions numbers() const {
    if (!domain.finite) return integers;
    Fractions codes;
    for (size_t j = 0; j < words.size(); j += domain.finite->limbs)
      codes.numerators.push(view(&words[j], domain.finite->limbs));
    return codes;
  }

  // Whether a term has a variable beyond those of the order.
  bool has_parameters() const {
    const Vec<u64>& powers = job.system.powers;
    for (size_t i = 0; i < powers.size(); i += 2)
      if (powers[i] >= job.order.variables() && powers[i] != Order::by_position) return true;
    return false;
  }

  bool has_terms_of(const Input& other) const {
    return job.system == other.job.system && job.known.count == other.job.known.count &&
           job.order == other.job.order && job.known.order == other.job.known.order &&
           domain.parameters == other.domain.parameters && words == other.words &&
           integers.numerators == other.integers.numerators;
  }

  // Passes from the integers to the field of a prime, unless that divides one of them.
  bool reduce(const Gmp& gmp, const Field& field, u64 prime) {
    if (domain.finite || prime < 2 || field.limbs > 1)
      throw std::invalid_argument("an image needs integers, a prime of one word, and its field");
    Vec<u64> residues(integers.numerators.size());
    Poller poller;
    for (size_t j = 0; j < residues.size(); poller.step(20 + integers.numerators[j++].length()))
      if (!(residues[j] = gmp.residue(integers.numerators[j], prime))) return false;
    words = std::move(residues), integers = {}, domain.finite = &field;
    return true;
  }

  void add_power(u64 variable, u64 exponent) {
    job.system.powers.push_back(variable);
    job.system.powers.push_back(exponent);
  }
  void end_term() { job.system.power_ends.push_back(job.system.powers.size()); }
  // Over a finite field, the words of an element are those of its code.
  void end_term(const Mpz& code) {
    end_term();
    if (!domain.finite) return integers.numerators.push(code);
    if (code.size < 0 || code.length() > domain.finite->limbs)
      throw std::overflow_error("this is no code of an element of the field");
    words.insert(words.end(), code.limbs, code.limbs + code.length());
    words.resize(words.size() + domain.finite->limbs - code.length());
  }
  void end_polynomial() { job.system.term_ends.push_back(job.system.terms()); }
};

}  // namespace ssg
