#include "monomials/monoid.hpp"

#include <stdexcept>

namespace ssg {
namespace {

constexpr u32 opposite_position = none - 3;

struct FieldPlan {
  WeightRow weights;    // of a weighted degree; empty for any other field
  u32 variable = none;  // or one of the numbers that stand for a position
  bool flipped = false;
};

void add_multiple(i64& sum, i64 factor, i64 weight) {
  if (__builtin_mul_overflow(factor, weight, &weight) || __builtin_add_overflow(sum, weight, &sum))
    throw std::overflow_error("the weights of the term order do not fit 63 bits");
}

// Adding earlier rows to a row leaves the order as it is, and can lift every weight to zero.
void make_nonnegative(std::vector<i64>& row, const std::vector<FieldPlan>& earlier,
                      const std::vector<bool>& placed) {
  for (auto field = earlier.rbegin(); field != earlier.rend(); ++field) {
    i64 factor = 0;
    for (const auto& [v, weight] : field->weights)
      if (row[v] < 0) factor = std::max(factor, (-row[v] - 1) / weight + 1);
    for (const auto& [v, weight] : field->weights)
      if (!placed[v]) add_multiple(row[v], factor, weight);
  }
  if (*std::min_element(row.begin(), row.end()) < 0)
    throw std::invalid_argument("the term order is not global");
}

WeightRow nonzero(const std::vector<i64>& row) {
  WeightRow result;
  for (u32 v = 0; v < row.size(); ++v)
    if (row[v]) result.emplace_back(v, row[v]);
  return result;
}

std::vector<FieldPlan> plan_fields(const Order& order) {
  std::vector<FieldPlan> fields;
  std::vector<bool> placed(order.variables());
  const WeightRow degree = nonzero(order.degrees);
  bool has_position = false;
  for (WeightRow row : order.rows) {
    if (row[0].first >= Order::by_block) {
      has_position |= row[0].first == Order::by_position;
      fields.push_back({{}, row[0].first, row[0].second < 0});
      continue;
    }
    if (order.is_module() && row == degree) {  // with its shift, it may tell positions apart
      fields.push_back({degree});
      continue;
    }
    // An exponent that has been compared already is equal by now.
    std::erase_if(row, [&](const auto& entry) { return placed[entry.first]; });
    if (row.size() == 1) {
      fields.push_back({{}, row[0].first, row[0].second < 0});
      placed[row[0].first] = true;
    } else if (!row.empty()) {
      std::vector<i64> dense(order.variables());
      for (const auto& [v, weight] : row) dense[v] = weight;
      make_nonnegative(dense, fields, placed);
      fields.push_back({nonzero(dense)});
    }
  }
  for (u32 v = 0; v < order.variables(); ++v)
    if (!placed[v]) fields.push_back({{}, v});
  if (order.is_module() && !has_position) fields.push_back({{}, Order::by_position});
  if (order.is_module()) fields.push_back({{}, opposite_position});
  if (order.corner) fields[0].flipped = true;
  return fields;
}

}  // namespace

Monoid::Monoid(Order order, unsigned bits)
    : order_(std::move(order)), bits_(bits), field_mask_(~Word{0} >> (64 - bits)) {
  std::vector<FieldPlan> fields = plan_fields(order_);
  const WeightRow degree = nonzero(order_.degrees);
  const auto is_degree = [&](const FieldPlan& field) { return field.weights == degree; };
  if (std::none_of(fields.begin(), fields.end(), is_degree)) fields.push_back({degree});

  const size_t per_word = 64 / bits;
  words_ = (fields.size() + per_word - 1) / per_word;
  flips_.resize(words_);
  exponent_fields_.resize(words_);
  variable_at_.resize(8 * words_);
  places_.resize(variables());
  contributions_.resize(variables());
  for (unsigned top = bits - 1; top < 64; top += bits) guards_ |= Word{1} << top;

  for (size_t i = 0; i < fields.size(); ++i) {
    const FieldPlan& field = fields[i];
    const Place place{u32(i / per_word), u32(64 - bits * (i % per_word + 1))};
    if (is_degree(field)) shifted_places_.push_back(degree_place_ = place);
    if (field.flipped) flips_[place.word] |= field_mask_ << place.shift;
    if (field.variable == Order::by_block) block_place_ = place;
    if (field.variable == opposite_position) opposite_place_ = place;
    if (field.variable == Order::by_position)
      position_place_ = place, position_mask_ = field_mask_ << place.shift;
    for (const auto& [v, weight] : field.weights) contributions_[v].push_back({place, u64(weight)});
    if (field.variable >= variables()) continue;
    places_[field.variable] = place;
    variable_at_[(64 * place.word + place.shift) / 8] = field.variable;
    exponent_fields_[place.word] |= field_mask_ << place.shift;
  }
}

void Monoid::put_position_fields(Word* m, size_t position) const {
  const auto [shift, block] = order_.positions.at(position);
  add_to(m, position_place_, position + 1);
  add_to(m, opposite_place_, order_.positions.size() - position);
  if (block_place_.word != none) add_to(m, block_place_, block);
  for (const Place place : shifted_places_) add_to(m, place, shift);
}

void Monoid::complete(Word* m) const {
  for_each_power(m, [&](u32 variable, u64 exponent) {
    for (const auto& [place, weight] : contributions_[variable])
      add_to(m, place, u128(exponent) * weight);
  });
}

void Monoid::set_variable(Word* out, size_t variable, u64 exponent) const {
  std::fill_n(out, words_, 0);
  put(out, variable, exponent);
  complete(out);
}

}  // namespace ssg
