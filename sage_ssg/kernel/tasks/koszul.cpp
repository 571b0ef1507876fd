#include "tasks/koszul.hpp"

#include <bit>

#include "basis/reducers.hpp"
#include "matrix/elimination.hpp"
#include "monomials/sorting.hpp"
#include "tasks/known.hpp"

namespace ssg {
namespace {

using Subset = u64;  // of the task's variables, which stands for their exterior product

// The standard monomials of one degree, and their products with the variables.
struct Piece {
  explicit Piece(size_t words) : monomials(words) {}
  MonomialTable monomials;
  // Product number m * variables + v has the terms from starts[number] to starts[number + 1].
  Vec<u32> starts{0}, targets;  // in the next piece
  Buffer values;                // the coefficients, and then all of them negated
};

// A basis of Λ^i V ⊗ A_j. Cell s * monomials + m is the s-th subset with the m-th monomial.
struct Cells {
  Vec<Subset> subsets;  // ascending
  size_t monomials;
  size_t size() const { return subsets.size() * monomials; }
  size_t first_of(Subset s) const {
    return size_t(std::ranges::lower_bound(subsets, s) - subsets.begin()) * monomials;
  }
};

class Complex {
 public:
  Complex(Ring ring, Polynomials basis, const std::vector<u32>& variables)
      : ring_(ring),
        monoid_(ring.monoid),
        basis_(std::move(basis)),
        leads_(index_reducers(monoid_, basis_, sorted_indices(basis_.size(), std::less()))),
        variables_(monoid_.words()) {
    for (const u32 v : variables) monoid_.set_variable(variables_.emplace(), v);
  }

  std::vector<u64> homology(u64 top_degree) {
    const size_t n = variables_.size();
    std::vector<u64> dimensions;
    auto piece = std::make_unique<Piece>(monoid_.words());
    add_generators(*piece, 0);
    Vec<Vec<bool>> bounded(n + 1);  // by i: the leading cells of the boundaries
    for (u64 j = 0; j <= top_degree; ++j) {
      auto next = std::make_unique<Piece>(monoid_.words());
      add_generators(*next, j + 1);
      multiply(*piece, *next);
      for (size_t i = 0; i <= n; ++i) {
        const Cells from = cells(i, *piece);
        bounded[i].resize(from.size());
        size_t left = size_t(std::ranges::count(bounded[i], false));
        if (i) bounded[i - 1] = image_leads(from, bounded[i], *piece, *next);
        if (i) left -= size_t(std::ranges::count(bounded[i - 1], true));
        dimensions.push_back(left);
        observer().advance("ranks", dimensions.size(), (n + 1) * (top_degree + 1));
      }
      bounded[n].clear();
      piece = std::move(next);
    }
    return dimensions;
  }

 private:
  void add_generators(Piece& piece, u64 degree) const {
    for (size_t p = 0; p < std::max<size_t>(1, monoid_.order().positions.size()); ++p) {
      Scratch m(monoid_.words());
      monoid_.put_position(m, p);
      if (monoid_.degree(m) == degree && leads_.find(m) == none) piece.monomials.insert(m);
    }
  }

  // Fills in the products of a piece, which brings the monomials of the next.
  void multiply(Piece& piece, Piece& next) const {
    const Field& field = ring_.field();
    MonomialTable outside(monoid_.words());
    Multiples multiples{{}, WordList(monoid_.words())};
    WordList products(monoid_.words());
    for (size_t m = 0; m < piece.monomials.size(); ++m, checkpoint()) {
      for (size_t v = 0; v < variables_.size(); ++v) {
        Word* const product = products.emplace();
        monoid_.multiply(product, piece.monomials[m], variables_[v]);
        const u32 reducer = leads_.find(product);
        if (reducer == none) next.monomials.insert(product);
        if (reducer == none || outside.insert(product) < multiples.sources.size()) continue;
        multiples.sources.push_back(reducer);
        multiples.leads.push(product);
      }
    }
    const Polynomials forms = reduce_tails(ring_, basis_, basis_.size(), multiples);
    Vec<Slice> values;
    for (size_t k = 0; k < products.size(); ++k, checkpoint()) {
      if (const u32 form = outside.find(products[k]); form == none) {
        piece.targets.push_back(next.monomials.find(products[k]));
        values.push_back({field.one()});
      } else {
        const Polynomial& f = forms[form];
        for (size_t t = 0; t < f.length(); ++t) {
          if (field.is_zero(f.row(), t)) continue;
          piece.targets.push_back(next.monomials.find(f.monomial(t)));
          SSG_INVARIANT(piece.targets.back() != none);
          values.push_back({f.row(), t});
        }
      }
      piece.starts.push_back(u32(values.size()));
    }
    const size_t count = values.size();
    Buffer negated = field.row(count);
    piece.values = field.row(2 * count);
    for (size_t t = 0; t < count; ++t)
      field.copy(negated.data(), t, values[t].row, values[t].offset);
    field.scale(negated.data(), field.minus_one(), count);
    for (size_t t = 0; t < count; ++t) {
      field.copy(piece.values.data(), t, values[t].row, values[t].offset);
      field.copy(piece.values.data(), count + t, negated.data(), t);
    }
  }

  Cells cells(size_t size, const Piece& piece) const {
    Cells found{{}, piece.monomials.size()};
    // Gosper's step gives the next subset of the same size.
    for (Subset s = (Subset{1} << size) - 1; found.monomials && !(s >> variables_.size());) {
      found.subsets.push_back(s);
      if (!s) break;
      const Subset raised = s + (s & -s);
      s = raised | ((s ^ raised) >> (2 + std::countr_zero(s)));
    }
    return found;
  }

  // The column of each cell. Cells descend by the product of their variables and their monomial, as
  // in Schreyer's order, so that most rows have a leading column of their own.
  Vec<u32> columns_of(const Cells& cells, const Piece& piece) const {
    MonomialTable products(monoid_.words());
    Vec<u32> columns;
    Scratch factor(monoid_.words()), product(monoid_.words());
    for (const Subset s : cells.subsets) {
      std::fill_n(static_cast<Word*>(factor), monoid_.words(), 0);
      for (Subset rest = s; rest; rest &= rest - 1)
        monoid_.multiply(factor, factor, variables_[size_t(std::countr_zero(rest))]);
      for (size_t m = 0; m < cells.monomials; ++m) {
        monoid_.multiply(product, factor, piece.monomials[m]);
        columns.push_back(products.insert(product));
      }
      checkpoint();
    }
    Vec<u32> next(products.size());
    for (const u32 number : columns) ++next[number];
    u32 total = 0;
    for (const u32 number : descending(monoid_, products[0], products.size()))
      total += std::exchange(next[number], total);
    for (u32& column : columns) column = next[column]++;
    return columns;
  }

  // The leading cells of the differential's image. A cell that leads a boundary is left out, since
  // the others' images span its own.
  Vec<bool> image_leads(const Cells& from, const Vec<bool>& left_out, const Piece& piece,
                        const Piece& next) const {
    if (from.subsets.empty()) return {};
    const Cells to = cells(size_t(std::popcount(from.subsets[0])) - 1, next);
    if (!to.size()) return {};
    const Field& field = ring_.field();
    const Vec<u32> columns = columns_of(to, next);
    Matrix matrix;
    Vec<Buffer> rows;
    Vec<Line> by_lead(matrix.columns = u32(to.size()), Line{nullptr, none, 0, 0, 0});
    Vec<std::pair<u32, u32>> terms;  // a column, and a place in the piece's values
    Vec<u32> places;
    Buffer factor = field.row(1);
    Poller poller;
    for (size_t cell = 0; cell < from.size(); ++cell, poller.step(50 + 30 * terms.size())) {
      if (left_out[cell]) continue;
      const Subset s = from.subsets[cell / from.monomials];
      terms.clear();
      u32 sign = 0;
      for (Subset rest = s; rest; rest &= rest - 1, sign = piece.starts.back() - sign) {
        const size_t first = to.first_of(s ^ (rest & -rest));
        const size_t k = cell % from.monomials * variables_.size() + size_t(std::countr_zero(rest));
        for (u32 t = piece.starts[k]; t < piece.starts[k + 1]; ++t)
          terms.emplace_back(columns[first + piece.targets[t]], sign + t);
      }
      if (terms.empty()) continue;
      std::sort(terms.begin(), terms.end());
      const u32 length = u32(terms.size() - 1), number = u32(rows.size());
      u32* const tail = matrix.patterns.take(length);
      places.resize(length);
      for (u32 t = 0; t < length; ++t) std::tie(tail[t], places[t]) = terms[t + 1];
      field.copy(factor.data(), 0, piece.values.data(), terms[0].second);
      field.negated_inverse(factor.data(), factor.data());
      u8* const row = rows.emplace_back(field.row(length)).data();
      field.gather(row, piece.values.data(), places.data(), length);
      field.scale(row, factor.data(), length);
      Line line{tail, length, terms[0].first, number, number};
      if (line.length < by_lead[line.lead].length) std::swap(line, by_lead[line.lead]);
      if (line.length != none) matrix.rows.push_back(line);
    }

    Vec<bool> is_lead(matrix.columns), found(matrix.columns);
    for (const Line& line : by_lead)
      if (line.length != none) matrix.reducers.lines.push_back(line), is_lead[line.lead] = true;
    matrix.reducers.patterns = u32(rows.size());
    matrix.reducers.plan();
    Sources sources;
    for (const Buffer& row : rows) sources.push_back(row.data());
    if (const size_t room = matrix.free_columns(); room && !matrix.rows.empty())
      for (const Block& block : eliminate(field, matrix, sources, Goal::echelon, room).blocks)
        for (const u32 lead : block.leads) is_lead[lead] = true;
    for (size_t cell = 0; cell < columns.size(); ++cell) found[cell] = is_lead[columns[cell]];
    return found;
  }

  Ring ring_;
  const Monoid& monoid_;
  const Polynomials basis_;
  const DivisorIndex leads_;
  WordList variables_;
};

}  // namespace

Solution carry_out(const KoszulHomology& task, Workspace& workspace, const Job& job,
                   const Coefficients& coefficients) {
  if (task.variables.size() >= 8 * sizeof(Subset) - 1)
    throw std::length_error("the Koszul complex has too many cells");
  Solution solution;
  solution.route = "the homology of a Koszul complex";
  const auto stage = [&](const auto& monoid) {
    const Ring ring{*monoid, workspace};
    solution.numbers = Complex(ring, load_given(ring, job, coefficients).known, task.variables)
                           .homology(task.top_degree);
    return Polynomials();
  };
  solution.result = with_wide_enough_monoid(workspace, job.order, stage, least_bits(job));
  return solution;
}

}  // namespace ssg
