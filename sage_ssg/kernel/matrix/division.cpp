#include "matrix/division.hpp"

namespace ssg {
namespace {

constexpr u64 step_cost = 60, term_cost = 25;  // in nanoseconds
constexpr size_t padding = 64;                 // bytes that vector loops may pass an array by

}  // namespace

Division::Division(Ring ring)
    : ring_(ring),
      monoid_(ring.monoid),
      field_(ring.field()),
      monomials_(monoid_.words()),
      multiplier_(monoid_.words()),
      factor_(field_.row(1)),
      room_(field_.row(1)) {
  add_room_for_a_factor();
}

void Division::add_room_for_a_factor() {
  monomials_.insert(monoid_.words(), [&](size_t) { return monoid_.guards(); });
}

// Rows have few monomials in common, and a small table stays in the cache.
void Division::start_a_row() {
  constexpr size_t columns_in_cache = 1024;
  if (!heap_.empty() || monomials_.size() < std::max(columns_in_cache, monomials_.room() / 16))
    return;
  forgotten_ += monomials_.size() - 1;
  monomials_.clear();
  add_room_for_a_factor();
}

void Division::add_tail(const Polynomial& f, Monomial lead, bool subtract) {
  start_a_row();
  add_multiple(f, lead, subtract ? field_.minus_one() : field_.one());
}

void Division::add(const Polynomial& f) {
  start_a_row();
  const u32 column = monomials_.insert(f.lead());
  enqueue(&column, 1);
  field_.spread(sums_.data(), 0, 1, &column, {field_.minus_one()}, 1);
  add_tail(f, f.lead());
}

void Division::add_multiple(const Polynomial& f, Monomial lead, const u8* factor) {
  const size_t n = std::max<size_t>(end_of_tail(monoid_, f, lead), f.start) - f.start;
  ring_.workspace.spend(step_cost + n * term_cost);
  poller_.step(step_cost + n * term_cost);
  ++steps_;
  if (!n) return;
  monoid_.divide(multiplier_, lead, f.lead());
  if (places_.size() < n) places_.resize(n);
  monomials_.reserve(n);
  unrolled(monoid_.words(), [&](auto words) {
    if (monomials_.insert_products<false>(words, multiplier_, f.monomial(0), places_.data(), n) &
        monoid_.guards())
      throw ExponentOverflow{};
  });
  enqueue(places_.data(), n);
  const Slice tail{f.row()};
  if (field_.min_lanes == 1)
    return field_.multiply_add(sums_.data(), 1, places_.data(), n, &tail, 1, factor);
  const u32 first = 0;
  field_.spread(sums_.data(), 0, 1, &first, {factor}, 1);
  field_.clear_lead(sums_.data(), first, places_.data(), n, tail, touched_.data(), room_.data());
}

void Division::enqueue(const u32* columns, size_t n) {
  if (queued_.size() < monomials_.size()) {
    queued_.resize(std::max<size_t>(64, 2 * monomials_.size()));
    touched_.resize(queued_.size() / 64 + 1);
    sums_.resize(queued_.size() * field_.sum_bits / 8 + padding);
  }
  for (size_t j = 0; j < n; ++j) {
    if (std::exchange(queued_[columns[j]], 1)) continue;
    heap_.push_back(columns[j]);
    std::push_heap(heap_.begin(), heap_.end(), by_monomial());
  }
}

void Division::reduce(const Choose& choose) {
  kept_.clear();
  while (!heap_.empty()) {
    std::pop_heap(heap_.begin(), heap_.end(), by_monomial());
    const u32 column = heap_.back();
    heap_.pop_back();
    queued_[column] = 0;
    if (!field_.drain(sum(column), 1, 0, factor_.data()).taken) continue;
    if (const Polynomial* reducer = choose(monomials_[column])) {
      add_multiple(*reducer, monomials_[column], factor_.data());
    } else {
      elements_.resize(field_.bytes(kept_.size() + 1) + padding);
      field_.copy(elements_.data(), kept_.size(), factor_.data(), 0);
      kept_.push_back(column);
    }
  }
}

// Its tail is the normal form from its term `first` on, times the factor unless that is null.
Polynomial Division::polynomial(Monomial lead, size_t first, const u8* factor) {
  const size_t n = kept_.size() - first;
  auto support = make_counted<Support>(monoid_.words());
  support->leads.push(lead);
  support->tail.reserve(n);
  Buffer row = field_.row(n);
  for (size_t j = 0; j < n; ++j) {
    support->tail.push(monomials_[kept_[first + j]]);
    field_.copy(row.data(), j, elements_.data(), first + j);
  }
  if (factor) field_.scale(row.data(), factor, n);
  Polynomial f{std::move(support), ring_.workspace.adopt(std::move(row), n), 0, 0};
  SSG_INVARIANT(terms_descend(monoid_, f));
  return f;
}

std::optional<Polynomial> Division::take_remainder(const Choose& choose) {
  reduce(choose);
  if (kept_.empty()) return std::nullopt;
  field_.negated_inverse(factor_.data(), elements_.data());
  return polynomial(monomials_[kept_[0]], 1, factor_.data());
}

Polynomial Division::take_tail(Monomial lead, const Choose& choose) {
  reduce(choose);
  return polynomial(lead, 0, nullptr);
}

}  // namespace ssg
