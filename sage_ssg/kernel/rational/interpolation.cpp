#include "rational/interpolation.hpp"

#include <cmath>
#include <numeric>
#include <set>

namespace ssg {
namespace {

// Elements that can be addressed one by one. As a polynomial, it ascends by degree.
class Row {
 public:
  Row(const Field& field, size_t size) : width_(field.bytes(1)), data_(field.row(size)) {}
  u8* operator[](size_t i) { return data_.data() + i * width_; }
  const u8* operator[](size_t i) const { return data_.data() + i * width_; }

 private:
  size_t width_;
  Buffer data_;
};

// Lagrange's formula for n different nodes z_i: f is the sum of f(z_i) weights[i] product / (z -
// z_i).
struct Lagrange {
  Lagrange(const Field& field, const Vec<Buffer>& nodes, size_t n)
      : field(field),
        n(n),
        product(field, n + 1),
        powers(field, n * n),
        quotients(field, n * n),
        weights(field, n) {
    Row scratch(field, n + 1), factor(field, 1);
    field.copy(product[n], 0, field.one(), 0);
    for (size_t i = 0; i < n; ++i, checkpoint()) {  // the product grows downwards
      field.dot(factor[0], nodes[i].data(), field.minus_one(), 1);
      std::memcpy(scratch[0], product[n - i], field.bytes(i + 1));
      field.add_multiple(product[n - i - 1], scratch[0], factor[0], i + 1);
    }
    for (size_t m = 0; m < n; ++m, checkpoint()) {
      for (size_t i = 0; i < n; ++i) {
        u8 *const power = powers[m * n + i], *const quotient = quotients[(n - 1 - m) * n + i];
        field.copy(quotient, 0, product[n - m], 0);
        if (m == 0) field.copy(power, 0, field.one(), 0);
        if (m > 0) field.add_multiple(power, powers[(m - 1) * n + i], nodes[i].data(), 1);
        if (m > 0) field.add_multiple(quotient, quotients[(n - m) * n + i], nodes[i].data(), 1);
      }
    }
    // The weights are the inverses of the product's derivative. Here is minus that derivative.
    field.clear(factor[0], 0);
    for (size_t m = 1; m <= n; ++m) {
      field.add_multiple(factor[0], field.one(), field.minus_one(), 1);
      field.dot(scratch[m - 1], product[m], factor[0], 1);
    }
    const Row slopes = values(scratch, n);
    for (size_t i = 0; i < n; ++i) field.negated_inverse(weights[i], slopes[i]);
  }

  // At the nodes, of a polynomial with at most n terms.
  Row values(const Row& f, size_t terms) const {
    Row result(field, n);
    field.add_combination(result[0], powers[0], field.bytes(n), f[0], terms, n);
    return result;
  }

  const Field& field;
  const size_t n;
  Row product;
  Row powers, quotients;  // at m * n + i: z_i^m, and the coefficient of z^m in product / (z - z_i)
  Row weights;
};

struct Denominator {
  Row monic;
  size_t degree, numerator_degree;
};

// Euclid's algorithm, with r1 = t1 * f modulo the product throughout, up to the first fraction
// whose degrees are accepted. The counts are of terms, so zero has none.
template <class Accept>
std::optional<Denominator> denominator_of(const Lagrange& nodes, Row f, Accept&& accept) {
  const Field& field = nodes.field;
  const size_t n = nodes.n;
  Row r0(field, n + 1), r1 = std::move(f), t0(field, n + 1), t1(field, n + 1), scalars(field, 2);
  std::memcpy(r0[0], nodes.product[0], field.bytes(n + 1));
  field.copy(t1[0], 0, field.one(), 0);
  size_t terms0 = n + 1, terms1 = n, t_terms = 1;
  for (Poller poller;; std::swap(r0, r1), std::swap(t0, t1), std::swap(terms0, terms1)) {
    while (terms1 && field.is_zero(r1[terms1 - 1])) --terms1;
    if (!terms1) return std::nullopt;
    if (accept(terms1 - 1, t_terms - 1)) break;
    field.negated_inverse(scalars[0], r1[terms1 - 1]);
    const size_t longer = t_terms + terms0 - terms1;
    for (; terms0 >= terms1; --terms0, poller.step(field.bytes(n))) {
      field.dot(scalars[1], r0[terms0 - 1], scalars[0], 1);
      field.add_multiple(r0[terms0 - terms1], r1[0], scalars[1], terms1);
      field.add_multiple(t0[terms0 - terms1], t1[0], scalars[1], t_terms);
    }
    t_terms = longer;
  }
  if (field.is_zero(t1[t_terms - 1])) return std::nullopt;
  field.negated_inverse(scalars[0], t1[t_terms - 1]);
  field.scale(scalars[0], field.minus_one(), 1);
  field.scale(t1[0], scalars[0], t_terms);
  return Denominator{std::move(t1), t_terms - 1, terms1 - 1};
}

}  // namespace

// One call of run. A parameter keeps its nodes from one visit to the next, unless they are unlucky.
class Interpolation::Pass {
 public:
  Pass(Interpolation& owner, const Residues& residues, const Evaluate& evaluate, u64 seed)
      : owner_(owner),
        residues_(residues),
        field_(residues.field()),
        evaluate_(evaluate),
        random_(seed),
        axes_(owner.levels_.size()),
        point_(field_.row(axes_.size())) {
    const Buffer roots = residues.roots();
    for (size_t i = 0; i < owner.domain_.degree; ++i)
      field_.copy(axes_[0].nodes.emplace_back(field_.row(1)).data(), 0, roots.data(), i);
  }

  // The rows in this parameter and the later ones, at the point's values of the earlier ones.
  std::optional<Rows> visit(size_t level) {
    Vec<Degrees>& shapes = owner_.levels_[level];
    const bool learning = shapes.empty();
    Vec<Rows> values;
    Vec<Denominator> denominators;
    for (size_t n = learning ? 1 + spare() : owner_.nodes(level);; n += 2 + n / 4) {
      if (n > most_nodes) throw OverBudget{};
      if (!sample(level, values, n)) return std::nullopt;
      if (find_denominators(level, values, denominators)) break;
      if (!learning) return std::nullopt;
    }
    Rows rows(denominators.size());
    Vec<Degrees> found(rows.size());
    std::atomic<bool> fits{true};
    parallel_each(rows.size(), values.size() * values.size() * 8, [&](size_t r) {
      found[r] = {denominators[r].numerator_degree, denominators[r].degree, {}};
      if (!learning) found[r] = shapes[r];
      if (!find_numerators(level, values, r, denominators[r], found[r], rows[r])) fits = false;
    });
    if (!fits) return std::nullopt;
    if (learning) shapes = std::move(found);
    return rows;
  }

 private:
  struct Axis {
    Vec<Buffer> nodes;
    std::set<std::string> drawn;
    std::optional<Lagrange> formula;
  };

  // So many more values than a fraction needs make it unlikely that it fits by chance.
  size_t spare() const { return size_t(std::ceil(45 / std::log2(residues_.random_choices()))); }

  Buffer new_node(Axis& axis) {
    if (2 * double(axis.drawn.size()) > residues_.random_choices()) throw OverBudget{};
    axis.formula.reset();
    while (true) {
      Buffer node = residues_.random(1, random_);
      if (axis.drawn.emplace(node.data(), node.data() + field_.bytes(1)).second) return node;
    }
  }

  std::optional<Rows> with_leads(size_t level, const u8* node) const {
    Buffer point = field_.row(axes_.size());
    std::memcpy(point.data(), point_.data(), field_.bytes(level));
    field_.copy(point.data(), level, node, 0);
    std::optional<Rows> rows = evaluate_(point.data());
    for (size_t r = 0; rows && r < rows->size(); ++r) {
      Buffer row = field_.row(owner_.entries_[r]);
      field_.copy(row.data(), 0, field_.minus_one(), 0);
      std::memcpy(row.data() + field_.bytes(1), (*rows)[r].data(),
                  field_.bytes(owner_.entries_[r] - 1));
      (*rows)[r] = std::move(row);
    }
    return rows;
  }

  // Extends the values to the first n nodes.
  bool sample(size_t level, Vec<Rows>& values, size_t n) {
    Axis& axis = axes_[level];
    while (axis.nodes.size() < n) axis.nodes.push_back(new_node(axis));
    const bool is_last = level + 1 == axes_.size();
    const size_t first = values.size();
    Vec<std::optional<Rows>> ready(n - first);
    if (is_last) {
      parallel_for(threads_for(ready.size() * 20'000), ready.size(), [&](unsigned, size_t i) {
        ready[i] = with_leads(level, axis.nodes[first + i].data());
      });
    }
    const auto at = [&](const Buffer& node) {
      field_.copy(point_.data(), level, node.data(), 0);
      return is_last ? with_leads(level, node.data()) : visit(level + 1);
    };
    for (size_t i = first; i < n; ++i, checkpoint()) {
      if (level == 0 && !owner_.domain_.degree) observer().advance("interpolation", i, 0);
      std::optional<Rows> rows = is_last ? std::move(ready[i - first]) : at(axis.nodes[i]);
      for (int tries = 0; !rows; ++tries) {
        if (tries == 4 || owner_.domain_.degree) return false;
        rows = at(axis.nodes[i] = new_node(axis));
      }
      values.push_back(std::move(*rows));
    }
    if (!axis.formula || axis.formula->n != n) axis.formula.emplace(field_, axis.nodes, n);
    return true;
  }

  // Goes on with the first row that has none yet. A row's denominator is that of a random
  // combination of its entries.
  bool find_denominators(size_t level, const Vec<Rows>& values, Vec<Denominator>& found) {
    const Lagrange& formula = *axes_[level].formula;
    const size_t n = formula.n, spared = spare();
    for (size_t r = found.size(); r < owner_.entries_.size(); ++r) {
      const Degrees* const shape =
          owner_.levels_[level].empty() ? nullptr : &owner_.levels_[level][r];
      if (shape && !shape->denominator_degree) {
        found.push_back({Row(field_, 1), 0, shape->numerator_degree});
        field_.copy(found.back().monic[0], 0, field_.one(), 0);
        continue;
      }
      const size_t length = owner_.length(level + 1, r);
      const Buffer weights = residues_.random(length, random_);
      Row sums(field_, n), f(field_, n + 1);
      for (size_t i = 0; i < n; ++i) {
        field_.dot(sums[i], values[i][r].data(), weights.data(), length);
        field_.scale(sums[i], formula.weights[i], 1);
      }
      for (size_t m = 0; m < n; ++m) field_.dot(f[m], formula.quotients[m * n], sums[0], n);
      auto denominator = denominator_of(formula, std::move(f), [&](size_t above, size_t below) {
        return shape ? above <= shape->numerator_degree : above + below + spared < n;
      });
      if (!denominator || (shape && denominator->degree != shape->denominator_degree)) return false;
      // The entry -1 has the denominator itself as its numerator.
      denominator->numerator_degree = std::max(denominator->numerator_degree, denominator->degree);
      found.push_back(std::move(*denominator));
    }
    return true;
  }

  // A new shape keeps the blocks that are not zero. False if one that an old shape lacks is not.
  bool find_numerators(size_t level, const Vec<Rows>& values, size_t r,
                       const Denominator& denominator, Degrees& shape, Buffer& out) const {
    const Lagrange& formula = *axes_[level].formula;
    const size_t n = formula.n, length = owner_.length(level + 1, r), entries = owner_.entries_[r];
    Row factors = formula.values(denominator.monic, denominator.degree + 1),
        scaled(field_, n * length);
    for (size_t i = 0; i < n; ++i) {
      field_.scale(factors[i], formula.weights[i], 1);
      field_.add_multiple(scaled[i * length], values[i][r].data(), factors[i], length);
    }
    const size_t terms = shape.numerator_degree + 1;
    Row all(field_, terms * length);
    for (size_t m = 0; m < terms; ++m, checkpoint())
      field_.add_combination(all[m * length], scaled[0], field_.bytes(length),
                             formula.quotients[m * n], n, length);
    Vec<u32> nonzero;
    for (u32 b = 0; b < terms * length / entries; ++b)
      if (field_.first_nonzero(all[b * entries], entries) < entries) nonzero.push_back(b);
    if (shape.kept.empty()) shape.kept = nonzero;
    out = field_.row(shape.kept.size() * entries);
    for (size_t b = 0; b < shape.kept.size(); ++b)
      std::memcpy(out.data() + field_.bytes(b * entries), all[shape.kept[b] * entries],
                  field_.bytes(entries));
    return std::includes(shape.kept.begin(), shape.kept.end(), nonzero.begin(), nonzero.end());
  }

  Interpolation& owner_;
  const Residues& residues_;
  const Field& field_;
  const Evaluate& evaluate_;
  Random random_;
  std::vector<Axis> axes_;
  Buffer point_;
};

Interpolation::Interpolation(const Domain& domain, const Vec<size_t>& lengths)
    : domain_(domain), levels_(domain.parameters) {
  for (const size_t length : lengths) entries_.push_back(length + 1);
  if (!domain.degree) return;
  Degrees shape{domain.degree - 1, 0, Vec<u32>(domain.degree)};
  std::iota(shape.kept.begin(), shape.kept.end(), 0);
  levels_[0].assign(lengths.size(), shape);
}

std::optional<Interpolation::Rows> Interpolation::run(const Residues& residues,
                                                      const Evaluate& evaluate, u64 seed) {
  return entries_.empty() ? Rows() : Pass(*this, residues, evaluate, seed).visit(0);
}

size_t Interpolation::nodes(size_t level) const {
  size_t most = 1;
  for (const Degrees& shape : levels_[level])
    most = std::max(most, shape.numerator_degree + shape.denominator_degree + 1);
  return most;
}

double Interpolation::points() const {
  double product = 1;
  for (size_t level = 0; level < levels_.size(); ++level) product *= double(nodes(level));
  return product;
}

Exponents Interpolation::monomials(size_t row) const {
  Exponents exponents;
  for (size_t b = 0; b < blocks(0, row); ++b) {
    for (size_t level = 0, block = b; level < levels_.size(); ++level) {
      const size_t place = levels_[level][row].kept[block], below = blocks(level + 1, row);
      exponents.push_back(u32(place / below));
      block = place % below;
    }
  }
  return exponents;
}

}  // namespace ssg
