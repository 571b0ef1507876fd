// The quotient by an ideal of dimension zero, as a vector space with multiplication tables.
#pragma once

#include <map>
#include <optional>

#include "basis/system.hpp"
#include "monomials/divisors.hpp"
#include "monomials/table.hpp"
#include "orders/dense.hpp"

namespace ssg {

// What multiplying the standard monomials by variables gives, without any coefficients. Standard
// monomials are numbered from the monomial one on.
struct Tables {
  // A normal form is an input row, whose entries belong to the standard monomials of a support.
  struct Form {
    u32 support, start;
  };
  static constexpr u32 form_flag = 1u << 31;

  size_t dimension = 0;
  bool whole = true;  // no variable is left out
  // By variable and standard monomial: the product's number, or a form's number with the flag.
  Vec<Vec<u32>> products;
  Vec<Form> forms;
  Vec<Vec<u32>> supports;

  // As Step::work, for a change of order.
  u64 work() const { return u64{dimension} * dimension * (forms.size() + 2 * products.size()) / 2; }
};

// The variables that no normal form of a power of t can have, by the supports of a reduced basis.
// The list is empty unless leaving them out leaves fewer standard monomials.
Vec<bool> out_of_reach(Ring ring, const Polynomials& basis, u32 t);

// Works out the tables from a reduced basis, as far as they are asked for.
class TableMaker {
 public:
  // Lists the standard monomials, if there are no more than `limit`. Variables that are `left_out`
  // may be in no element whose lead is free of them. The tables are then those of a subalgebra.
  TableMaker(Ring ring, const Polynomials& basis, size_t limit, const Vec<bool>& left_out = {});
  bool is_finite() const { return tables.dimension != 0; }

  // Fills in the products of a variable with the first `count` standard monomials.
  void fill(u32 variable, size_t count);

  Tables tables;
  Polynomials forms;

 private:
  u32 add_form(const Polynomial& f);

  Ring ring_;
  const Polynomials& basis_;
  DivisorIndex leads_;
  MonomialTable standard_;
  std::map<const Support*, u32> support_numbers_;
};

// The arithmetic of the quotient in one field. Vectors are padded rows with a spare zero.
class Quotient {
 public:
  // Thrown in a replay that needs a product which the recording did not.
  struct Missing {};

  // In a recording, `maker` owns the tables and extends them. In a replay it is null.
  Quotient(const Field& field, const Tables& tables, Sources forms, TableMaker* maker)
      : field(field),
        tables_(tables),
        forms_(std::move(forms)),
        maker_(maker),
        maps_(tables.products.size()) {}

  size_t dimension() const { return tables_.dimension; }
  size_t variables() const { return maps_.size(); }
  bool is_whole() const { return tables_.whole; }
  Buffer vector() const { return padded_row(field, dimension() + 1); }

  // The table of v, filled in for `count` standard monomials or more.
  const Vec<u32>& products(u32 v, size_t count);
  // The normal form of v times the standard monomial b.
  Buffer product(u32 v, u32 b);
  Buffer variable(u32 v) { return product(v, 0); }
  // The normal form of v times the element a.
  Buffer multiply(u32 v, const u8* a);

  const Field& field;

 private:
  // The products that are not standard, as dense rows.
  struct Map {
    Vec<u32> dense;    // the standard monomials that have them
    Vec<u32> origins;  // of each standard monomial as a product, or the spare zero
    size_t stride;
    Buffer rows;
  };

  void write_form(u8* row, u32 product, Vec<u32>& places) const;
  Map make_map(u32 v);

  const Tables& tables_;
  Sources forms_;
  TableMaker* maker_;
  Vec<std::optional<Map>> maps_;
};

// Notes in the workspace's trace, if it has one, a step in the maker's quotient that gave these
// polynomials. In a replay `repeat` gives their rows, or nothing if they would have another shape.
using QuotientRows = std::function<std::optional<Vec<Buffer>>(Quotient&)>;
void record_step(Workspace& workspace, const TableMaker& maker, const Polynomials& made,
                 QuotientRows repeat);

}  // namespace ssg
