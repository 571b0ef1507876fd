#include "orders/quotient.hpp"

#include "basis/reducers.hpp"

namespace ssg {

Vec<bool> out_of_reach(Ring ring, const Polynomials& basis, u32 t) {
  const Monoid& monoid = ring.monoid;
  Vec<bool> outside(monoid.variables(), true), standard = outside, seen(basis.size());
  for (const Polynomial& f : basis) {
    u64 degree = 0, last = 0;
    monoid.for_each_power(f.lead(), [&](u32 v, u64 e) { degree += e, last = v; });
    if (degree == 1) standard[last] = false;
  }
  size_t missing = size_t(std::count(standard.begin(), standard.end(), true));
  bool grew = false;
  const auto reach = [&](u32 v, u64) {
    if (outside[v]) outside[v] = false, missing -= standard[v], grew = true;
  };
  reach(t, 1);
  while (missing && std::exchange(grew, false)) {
    for (size_t i = basis.size(); missing && i--; checkpoint()) {
      bool applies = !seen[i];
      monoid.for_each_power(basis[i].lead(), [&](u32 v, u64) { applies &= !outside[v]; });
      if (!applies) continue;
      seen[i] = true;
      for (size_t j = 0; j < basis[i].length(); ++j)
        if (!ring.field().is_zero(basis[i].row(), j))
          monoid.for_each_power(basis[i].monomial(j), reach);
    }
  }
  return missing ? outside : Vec<bool>();
}

TableMaker::TableMaker(Ring ring, const Polynomials& basis, size_t limit, const Vec<bool>& left_out)
    : ring_(ring), basis_(basis), leads_(ring.monoid), standard_(ring.monoid.words()) {
  const Monoid& monoid = ring.monoid;
  Vec<bool> bounded(monoid.variables());
  for (const u32 i : by_ascending_lead(monoid, basis)) {
    leads_.add(basis[i].lead(), i);
    size_t count = 0, last = 0;
    monoid.for_each_power(basis[i].lead(), [&](u32 v, u64) { ++count, last = v; });
    if (count == 1) bounded[last] = true;
  }
  if (std::find(bounded.begin(), bounded.end(), false) != bounded.end()) return;

  Scratch m(monoid.words());
  standard_.insert(m);
  Poller poller;
  tables.whole = left_out.empty();
  for (u32 v = 0; v < monoid.variables(); ++v) {
    if (!tables.whole && left_out[v]) continue;
    Scratch x(monoid.words());
    monoid.set_variable(x, v);
    for (size_t b = 0; b < standard_.size(); ++b, poller.step(100)) {
      monoid.multiply(m, standard_[b], x);
      if (leads_.find(m) == none) standard_.insert(m);
      if (standard_.size() > limit) return;
    }
  }
  tables.dimension = standard_.size();
  tables.products.resize(monoid.variables());
}

void TableMaker::fill(u32 variable, size_t count) {
  const Monoid& monoid = ring_.monoid;
  Vec<u32>& products = tables.products[variable];
  Multiples border{{}, WordList(monoid.words())};
  Scratch x(monoid.words()), m(monoid.words());
  monoid.set_variable(x, variable);
  Vec<size_t> waiting;  // for their normal forms
  while (products.size() < count) {
    monoid.multiply(m, standard_[products.size()], x);
    products.push_back(standard_.find(m));
    if (products.back() != none) continue;
    const u32 divisor = leads_.find(m);
    if (monoid.equal(basis_[divisor].lead(), m)) {
      products.back() = add_form(basis_[divisor]);
      continue;
    }
    waiting.push_back(products.size() - 1);
    border.sources.push_back(divisor);
    border.leads.push(m);
  }
  const Polynomials reduced = reduce_tails(ring_, basis_, basis_.size(), border);
  for (size_t i = 0; i < waiting.size(); ++i) products[waiting[i]] = add_form(reduced[i]);
}

u32 TableMaker::add_form(const Polynomial& f) {
  const auto [known, fresh] = support_numbers_.emplace(f.support.get(), tables.supports.size());
  if (fresh) {
    Vec<u32>& numbers = tables.supports.emplace_back();
    for (size_t j = 0; j < f.support->tail.size(); ++j)
      numbers.push_back(standard_.find(f.support->tail[j]));
  }
  tables.forms.push_back({known->second, f.start});
  forms.push_back(f);
  return Tables::form_flag | u32(forms.size() - 1);
}

const Vec<u32>& Quotient::products(u32 v, size_t count) {
  if (tables_.products[v].size() < count) {
    if (!maker_) throw Missing{};
    maker_->fill(v, count);
    while (forms_.size() < maker_->forms.size())
      forms_.push_back(maker_->forms[forms_.size()].row());
  }
  return tables_.products[v];
}

// Into a row of zeros.
void Quotient::write_form(u8* row, u32 product, Vec<u32>& places) const {
  if (!(product & Tables::form_flag)) return field.copy(row, product, field.one(), 0);
  const auto [number, start] = tables_.forms[product ^ Tables::form_flag];
  const Vec<u32>& support = tables_.supports[number];
  const size_t length = support.size() - start;
  Buffer padded = field.row(length + 1);
  std::memcpy(padded.data(), forms_[product ^ Tables::form_flag], field.bytes(length));
  places.assign(dimension(), u32(length));
  // A support may be shared, and then hold monomials that are not standard, with zero entries.
  for (u32 j = 0; j < length; ++j)
    if (support[start + j] != none) places[support[start + j]] = j;
  field.gather(row, padded.data(), places.data(), dimension());
}

Buffer Quotient::product(u32 v, u32 b) {
  Buffer result = vector();
  Vec<u32> places;
  write_form(result.data(), products(v, b + 1)[b], places);
  return result;
}

Quotient::Map Quotient::make_map(u32 v) {
  const Vec<u32>& images = products(v, dimension());
  Map map{
      {}, Vec<u32>(dimension(), u32(dimension())), field.bytes((dimension() + 63) / 64 * 64), {}};
  for (u32 b = 0; b < dimension(); ++b) {
    if (images[b] & Tables::form_flag) {
      map.dense.push_back(b);
    } else {
      map.origins[images[b]] = b;
    }
  }
  map.rows = Buffer(map.dense.size() * map.stride);
  Vec<u32> places;
  for (size_t i = 0; i < map.dense.size(); ++i, checkpoint())
    write_form(map.rows.data() + i * map.stride, images[map.dense[i]], places);
  return map;
}

Buffer Quotient::multiply(u32 v, const u8* a) {
  if (!maps_[v]) maps_[v] = make_map(v);
  const Map& map = *maps_[v];
  Buffer result = vector(), factors = field.row(map.dense.size());
  field.gather(result.data(), a, map.origins.data(), dimension());
  field.gather(factors.data(), a, map.dense.data(), map.dense.size());
  field.add_combination(result.data(), map.rows.data(), map.stride, factors.data(),
                        map.dense.size(), dimension());
  return result;
}

void record_step(Workspace& workspace, const TableMaker& maker, const Polynomials& made,
                 QuotientRows repeat) {
  struct QuotientStep : Step {
    Vec<Buffer> replay(const Field& field, const Sources& sources, bool& fits) const override try {
      Quotient quotient(field, tables, sources, nullptr);
      std::optional<Vec<Buffer>> rows = repeat(quotient);
      return (fits = rows.has_value()) ? std::move(*rows) : Vec<Buffer>();
    } catch (const Quotient::Missing&) {
      return fits = false, Vec<Buffer>();
    }
    u64 work() const override { return tables.work(); }
    Tables tables;
    QuotientRows repeat;
  };
  if (!workspace.trace) return;
  auto step = std::make_unique<QuotientStep>();
  step->tables = maker.tables, step->repeat = std::move(repeat);
  for (const Polynomial& f : maker.forms) step->inputs.push_back(f.coefficients->id);
  for (const Polynomial& f : made) step->outputs.push_back(f.coefficients->id);
  workspace.trace->record(std::move(step));
}

}  // namespace ssg
