// The monomials are taken in ascending order, each as a row: its normal form, and then a -1 in a
// column of its own. A row whose first part cancels is an element of the new basis.
//
// The columns are: the old standard monomials; the batch under test, the newest first; the new
// standard monomials, to which the batch's columns are moved; and one that stays zero.
#include <numeric>
#include <set>

#include "matrix/pivots.hpp"
#include "orders/fglm.hpp"

namespace ssg {
namespace {

class Conversion {
 public:
  Conversion(Quotient& quotient, const Monoid& target)
      : quotient_(quotient),
        field_(quotient.field),
        target_(target),
        dimension_(quotient.dimension()),
        width_(std::min(field_.max_lanes, 64u)),
        columns_(u32(2 * dimension_ + width_ + 1)),
        lanes_(field_, columns_, field_.max_lanes),
        first_columns_(dimension_),
        seen_(target.words()),
        waiting_(Ascending{this}),
        leads_(target) {
    std::iota(first_columns_.begin(), first_columns_.end(), 0);
    Scratch one(target.words());
    waiting_.insert(seen_.insert(one));
    nodes_.push_back({none, none, {}});
  }

  Converted run() {
    while (!waiting_.empty()) {
      observer().advance("change of order", standard_.size(), dimension_);
      test(next_monomials());
    }
    observer().advance("change of order", dimension_, dimension_);
    return result();
  }

 private:
  struct Node {
    u32 parent, variable;
    Buffer form;
  };
  struct Ascending {
    const Conversion* self;
    bool operator()(u32 a, u32 b) const {
      return self->target_.less(self->seen_[a], self->seen_[b]);
    }
  };
  struct Relation {
    u32 node, group, row, below;
  };

  // The next monomials if all of them are standard, with their normal forms. Those that prove to be
  // multiples of a new leading monomial only waste a lane.
  Vec<u32> next_monomials() {
    Vec<u32> batch;
    Scratch m(target_.words());
    const size_t most = std::min<size_t>(width_, dimension_ - standard_.size() + 1);
    while (batch.size() < most && !waiting_.empty()) {
      const u32 node = waiting_.extract(waiting_.begin()).value();
      if (leads_.find(seen_[node]) != none) continue;
      batch.push_back(node);
      nodes_[node].form = normal_form(nodes_[node]);
      for (u32 v = 0; v < quotient_.variables(); ++v) {
        target_.set_variable(m, v);
        target_.multiply(m, m, seen_[node]);
        // The first parent is the least, so the variable is the greatest; a later one is better,
        // since the tables of the least variables are needed anyway.
        const u32 child = seen_.insert(m);
        if (child == nodes_.size()) nodes_.emplace_back(), waiting_.insert(child);
        nodes_[child].parent = node;
        nodes_[child].variable = v;
      }
      checkpoint();
    }
    return batch;
  }

  Buffer normal_form(const Node& node) {
    if (node.parent == 0) return quotient_.variable(node.variable);
    if (node.parent != none)
      return quotient_.multiply(node.variable, nodes_[node.parent].form.data());
    Buffer one = quotient_.vector();
    field_.copy(one.data(), 0, field_.one(), 0);
    return one;
  }

  void test(const Vec<u32>& batch) {
    if (batch.empty()) return;
    const auto own_column = [&](size_t lane) { return u32(dimension_ + width_ - 1 - lane); };
    lanes_.start(batch.size());
    for (unsigned l = 0; l < batch.size(); ++l) {
      const u32 own = own_column(l);
      lanes_.load(l, first_columns_.data(), {nodes_[batch[l]].form.data()}, dimension_);
      lanes_.load(l, &own, {field_.minus_one()}, 1);
    }
    for (const Pivots& group : pivots_) group.reduce(lanes_);
    Pivots& group = pivots_.emplace_back();
    group.add(triangulate(field_, lanes_.unload(), 0));
    Block& block = group.blocks[0];

    Vec<u32> moved(width_, columns_ - 1);
    for (u32 i = 0; i < block.size(); ++i) {
      const u32 lane = block.origins[i], node = batch[lane];
      if (block.leads[i] < dimension_) {
        moved[own_column(lane) - dimension_] = standard_column(standard_.size());
        standard_.push_back(node);
        continue;
      }
      group.schedule.lines[i].lead = columns_ - 1;
      if (leads_.find(seen_[node]) != none) continue;
      leads_.add(seen_[node], node);
      relations_.push_back({node, u32(pivots_.size() - 1), i, u32(standard_.size())});
    }
    for (u32& column : block.columns)
      if (column - dimension_ < width_) column = moved[column - dimension_];
  }

  u32 standard_column(size_t s) const { return u32(dimension_ + width_ + s); }

  Converted result() const {
    Converted converted{make_counted<Support>(target_.words()), {}};
    for (size_t s = standard_.size(); s--;) converted.support->tail.push(seen_[standard_[s]]);
    Vec<u32> position(columns_, none), places;
    for (auto r = relations_.rbegin(); r != relations_.rend(); ++r, checkpoint()) {
      const Block& block = pivots_[r->group].blocks[0];
      for (u32 j = 0; j < block.columns.size(); ++j) position[block.columns[j]] = j;
      places.clear();
      for (u32 s = r->below; s--;)
        places.push_back(std::min(position[standard_column(s)], u32(block.columns.size())));
      for (const u32 column : block.columns) position[column] = none;
      converted.support->leads.push(seen_[r->node]);
      field_.gather(converted.rows.emplace_back(field_.row(r->below)).data(), block.row(r->row),
                    places.data(), r->below);
    }
    return converted;
  }

  Quotient& quotient_;
  const Field& field_;
  const Monoid& target_;
  const size_t dimension_;
  const unsigned width_;
  const u32 columns_;
  Lanes lanes_;
  Vec<u32> first_columns_;
  MonomialTable seen_;
  Vec<Node> nodes_;  // by their number in seen_
  std::set<u32, Ascending> waiting_;
  DivisorIndex leads_;
  Vec<Pivots> pivots_;
  Vec<u32> standard_;
  Vec<Relation> relations_;
};

}  // namespace

Converted convert_generally(Quotient& quotient, const Monoid& target) {
  return Conversion(quotient, target).run();
}

}  // namespace ssg
