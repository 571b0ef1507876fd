// Lifted rows on their way out: as the polynomials of a result, or as bytes for another process.
#pragma once

#include <string_view>

#include "rational/parameters.hpp"

namespace ssg {

// A solution whose polynomials have no coefficients of their own. Their tails belong to the leading
// coefficient -1 and are in `tails`; over a finite field those are minus the words of the monic
// tails.
//
// Parameters are further variables, compared last and by lex. With free parameters a polynomial is
// all in its tail, and has integer coefficients.
struct Lifted {
  Solution solution;
  Vec<std::shared_ptr<const Fractions>> tails;
};

Lifted as_lifted(const Domain& domain, const Solution& solution, const ExactRows& rows);

void append_row(std::string& bytes, const ExactRow& row);
// Removes from the front what append_row has added.
ExactRow take_row(std::string_view& bytes);

}  // namespace ssg
