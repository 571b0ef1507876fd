// Danilevsky's method, in blocks and on the dense rows alone.
//
// The basis of the quotient is always a union of chains e, t e, ..., t^k e. Each basis element has
// a slot, its place in every row. A chain also has a row: its "top" t^(k+1) e in that basis. These
// rows determine multiplication by t. At first the basis is the staircase.
//
// In a step, the tops of a few growing chains enter the basis, and take the slots of the last
// elements of as many other chains. Short chains are used up first, so the rows soon become few.
// The chain of 1 always grows, and the method ends when its top depends on that chain alone.
#include "orders/chains.hpp"

#include <bit>
#include <cmath>
#include <numeric>

namespace ssg {
namespace {

class Chains {
 public:
  Chains(Quotient& quotient, u32 t)
      : field_(quotient.field), size_(u32(quotient.dimension())), previous_(size_, size_) {
    const Vec<u32> products = quotient.products(t, size_);
    for (u32 b = 0; b < size_; ++b)
      if (!(products[b] & Tables::form_flag)) previous_[products[b]] = b;
    for (u32 b = 0; b < size_; ++b, checkpoint()) {
      if (previous_[b] != size_) continue;
      Vec<u32> slots{b};
      while (!(products[slots.back()] & Tables::form_flag)) slots.push_back(products[slots.back()]);
      Buffer top = quotient.product(t, slots.back());
      chains_.push_back({std::move(slots), std::move(top)});
    }
    for (u32 v = 0; quotient.is_whole() && v < quotient.variables(); ++v)
      variables_.push_back(quotient.variable(v));
    // With b growing chains among N, moving the rows through the cells costs in proportion to N /
    // b, and getting rid of the last b chains in proportion to b. These balance near this value.
    growing_ = std::bit_floor(size_t(std::sqrt(6.0 * double(chains_.size()))));
    sort_from(1);
  }

  Univariate run() {
    const size_t total = chains_.size();
    while (true) {
      observer().advance("change of order", total - std::min(total, chains_.size()), total);
      while (growing_ > 1 && 2 * chains_.size() < 3 * growing_) growing_ /= 2;
      sort_from(growing_);
      const Pivots pivots = find_pivots();
      if (!pivots.growing.empty()) {
        exchange(pivots);
      } else if (growing_ > 1) {
        growing_ /= 2;
      } else if (!cut_a_chain()) {
        break;
      }
      checkpoint();
    }
    observer().advance("change of order", total, total);
    return result();
  }

 private:
  struct Chain {
    Vec<u32> slots;  // never empty between steps
    Buffer top;
  };
  // Chains that grow and chains that shrink, in pairs. The tops of the first have a square of
  // entries in the last slots of the second; `inverse` is minus its inverse.
  struct Pivots {
    Vec<u32> growing, shrinking;
    Factors inverse;
  };

  // The longest first.
  void sort_from(size_t first) {
    std::stable_sort(
        chains_.begin() + std::ptrdiff_t(first), chains_.end(),
        [](const Chain& a, const Chain& b) { return a.slots.size() > b.slots.size(); });
  }
  Buffer new_row() const { return padded_row(field_, size_ + 1); }

  // Gauss and Jordan's elimination, on the last slots from the shortest chain on, and an identity.
  Pivots find_pivots() {
    const size_t others = chains_.size() - growing_, width = others + growing_;
    Vec<u32> lasts, growing, shrinking, identity;
    for (size_t c = chains_.size(); c-- > growing_;) lasts.push_back(chains_[c].slots.back());
    Vec<Buffer> rows;
    for (size_t g = 0; g < growing_; ++g) {
      u8* const row = rows.emplace_back(field_.row(width)).data();
      field_.gather(row, chains_[g].top.data(), lasts.data(), others);
      field_.copy(row, others + g, field_.one(), 0);
    }
    Vec<u8*> used;
    Buffer entry = field_.row(1), factor = field_.row(1);
    for (u32 g = 0; g < growing_; ++g, checkpoint()) {
      u8* const row = rows[g].data();
      const size_t pivot = field_.first_nonzero(row, others);
      if (pivot == others) continue;
      field_.copy(entry.data(), 0, row, pivot);
      field_.negated_inverse(factor.data(), entry.data());
      field_.scale(row, factor.data(), width);
      for (Buffer& other : rows) {
        if (other.data() == row || field_.is_zero(other.data(), pivot)) continue;
        field_.copy(factor.data(), 0, other.data(), pivot);
        field_.add_multiple(other.data(), row, factor.data(), width);
      }
      used.push_back(row);
      growing.push_back(g);
      shrinking.push_back(u32(chains_.size() - 1 - pivot));
      identity.push_back(u32(others + g));
    }
    return {std::move(growing), std::move(shrinking), Factors(field_, used, identity)};
  }

  void exchange(const Pivots& pivots) {
    enum class Role : u8 { none, growing, shrinking };
    const size_t count = pivots.growing.size();
    Vec<Role> roles(chains_.size());
    Vec<u32> slots;  // that change hands
    Vec<Buffer> next_tops, leaving;
    Vec<u8*> tops, next_rows, leaving_rows;
    for (size_t i = 0; i < count; ++i) {
      roles[pivots.growing[i]] = Role::growing;
      roles[pivots.shrinking[i]] = Role::shrinking;
      slots.push_back(chains_[pivots.shrinking[i]].slots.back());
      tops.push_back(chains_[pivots.growing[i]].top.data());
      next_rows.push_back(next_tops.emplace_back(new_row()).data());
      leaving_rows.push_back(leaving.emplace_back(new_row()).data());
      field_.gather(next_rows[i], tops[i], previous_.data(), size_);
    }

    // t times each entering top, in the old basis, but for its terms in the entering tops.
    Vec<u32> lasts;
    Vec<u8*> other_tops, staying = next_rows;
    for (size_t c = 0; c < chains_.size(); ++c) {
      if (roles[c] == Role::growing) continue;
      lasts.push_back(chains_[c].slots.back());
      other_tops.push_back(chains_[c].top.data());
      if (roles[c] == Role::none) staying.push_back(chains_[c].top.data());
    }
    Factors(field_, tops, lasts).add_products(next_rows, other_tops, size_);

    // The leaving elements in the new basis.
    for (size_t i = 0; i < count; ++i) {
      for (const u32 slot : slots) field_.clear(tops[i], slot);
      field_.copy(tops[i], slots[i], field_.minus_one(), 0);
    }
    pivots.inverse.add_products(leaving_rows, tops, size_);

    // All other rows in the new basis.
    for (Buffer& row : variables_) staying.push_back(row.data());
    const Factors substitution(field_, staying, slots);
    for (size_t i = 0; i < staying.size(); ++i) {
      for (size_t j = 0; j < count; ++j) {
        if (i < count) {
          field_.copy(staying[i], slots[j], tops[i], chains_[pivots.growing[j]].slots.back());
        } else {
          field_.clear(staying[i], slots[j]);
        }
      }
    }
    substitution.add_products(staying, leaving_rows, size_);

    for (size_t i = 0; i < count; ++i) {
      Chain &longer = chains_[pivots.growing[i]], &shorter = chains_[pivots.shrinking[i]];
      previous_[slots[i]] = longer.slots.back();
      longer.slots.push_back(slots[i]);
      longer.top = std::move(next_tops[i]);
      shorter.slots.pop_back();
      shorter.top = std::move(leaving[i]);
    }
    std::erase_if(chains_, [](const Chain& chain) { return chain.slots.empty(); });
  }

  // The top of the first chain has no entry in another chain's last slot. If it has one further
  // down, that chain is cut in two there, as near to its end as can be.
  bool cut_a_chain() {
    const u8* const top = chains_[0].top.data();
    for (size_t depth = 1; chains_.size() > 1 && depth < chains_[1].slots.size(); ++depth) {
      for (size_t c = 1; c < chains_.size() && depth < chains_[c].slots.size(); ++c) {
        Vec<u32>& slots = chains_[c].slots;
        const size_t kept = slots.size() - depth;
        if (field_.is_zero(top, slots[kept - 1])) continue;
        Chain upper{{slots.begin() + std::ptrdiff_t(kept), slots.end()},
                    std::exchange(chains_[c].top, new_row())};
        field_.copy(chains_[c].top.data(), slots[kept], field_.one(), 0);
        previous_[slots[kept]] = size_;
        slots.resize(kept);
        chains_.push_back(std::move(upper));
        return true;
      }
    }
    return false;
  }

  Univariate result() const {
    const Vec<u32> descending(chains_[0].slots.rbegin(), chains_[0].slots.rend());
    const auto in_order = [&](const Buffer& row) {
      Buffer ordered = new_row();
      field_.gather(ordered.data(), row.data(), descending.data(), descending.size());
      return ordered;
    };
    Univariate found{descending.size(), in_order(chains_[0].top), {}};
    if (found.degree == size_)
      for (const Buffer& row : variables_) found.variables.push_back(in_order(row));
    return found;
  }

  const Field& field_;
  const u32 size_;     // also a slot that is zero in every row
  Vec<u32> previous_;  // by slot: the one before it in its chain, or size_
  Vec<Chain> chains_;  // that of 1, the others that grow, and the rest
  size_t growing_;
  Vec<Buffer> variables_;
};

}  // namespace

Univariate in_powers_of(Quotient& quotient, u32 variable) {
  return Chains(quotient, variable).run();
}

}  // namespace ssg
