// An echelon form that grows by groups of rows, which several threads reduce at once.
#pragma once

#include <ranges>
#include <thread>

#include "matrix/groups.hpp"
#include "matrix/pivots.hpp"

namespace ssg {

// What became of a group of rows.
struct Yield {
  size_t rows;
  size_t pivots;      // the rows that did not become zero
  size_t last_zeros;  // the rows after the last of those
  double cost;        // in the unit of Groups::cost
};

// Each pivot has a column of its own, is zero to the left of it, and is zero in the columns of the
// reducers and of all earlier pivots. That fixes each pivot, however the rows are grouped.
//
// Groups begin in order, and finish in order. Only the earliest unfinished group adds pivots, so
// there is one writer at a time. The later ones meanwhile apply the reducers, and then the pivots
// of each group as it finishes.
class Echelon {
 public:
  // Rows are left out once there are `rank` pivots.
  Echelon(const Field& field, size_t columns, size_t most_rows, Groups& groups, size_t rank)
      : field_(field), groups_(groups), rank_(rank), map_(columns, most_rows) {}

  size_t size() const { return found_; }
  bool complete() const { return found_ >= rank_; }

  // These are for the time between two calls of add.
  bool has_pivot(size_t column) const { return map_.bits(column / 64) >> column % 64 & 1; }
  size_t groups_with_pivots() const { return pivots_.size(); }
  void for_each_lead_from(size_t group, auto&& visit) const {
    for (; group < pivots_.size(); ++group)
      for (const Line& line : pivots_[group].schedule.lines) visit(line.lead);
  }
  void for_each_block_backwards(auto&& visit) const {
    for (const Pivots& pivots : pivots_ | std::views::reverse)
      for (const Block& block : pivots.blocks | std::views::reverse) visit(block);
  }
  // Adds the groups of rows between the edges, and returns the edge at which it ended.
  // load(lanes, begin, end) brings rows on which the reducers have acted; it gets a LoneRow only if
  // `MayPart`. After each group, and in their order, goes_on(end, yield) may end the work.
  template <bool MayPart = true, class Load, class GoesOn>
  size_t add(const Vec<size_t>& edges, Load&& load, GoesOn&& goes_on) {
    finished_ = 0;
    wanted_ = complete() ? 0 : edges.size() - 1;
    pivots_.resize(kept_ + wanted_);
    groups_.for_each(wanted_, [&](Accumulators& accumulators, size_t g) {
      if (g >= wanted_) return;
      const double before = groups_.cost(accumulators);
      Pivots own = reduce<MayPart>(accumulators, g, edges[g], edges[g + 1], load);
      if (!wait_for_turn(g)) return;
      const size_t zeros_from = own.size() ? own.blocks.back().origins.back() + 1 : edges[g];
      const Yield yield{edges[g + 1] - edges[g], own.size(), edges[g + 1] - zeros_from,
                        groups_.cost(accumulators) - before};
      found_ += own.size();
      if (own.size()) pivots_[kept_] = std::move(own), ++kept_;
      if (!goes_on(edges[g + 1], yield) || complete()) wanted_ = g + 1;
      finished_ = g + 1;
    });
    pivots_.resize(kept_);
    return edges[wanted_];
  }

  // The pivots by group. If `reduced`, each is also zero in the columns of all later ones.
  Vec<Vec<Block>> take(bool reduced) {
    Vec<Vec<Block>> blocks(pivots_.size());
    if (reduced) {
      groups_.for_each(blocks.size(), [&](Accumulators& accumulators, size_t g) {
        blocks[g] = substitute_back(accumulators, g);
      });
    } else {
      for (size_t g = 0; g < blocks.size(); ++g) blocks[g] = std::move(pivots_[g].blocks);
    }
    return blocks;
  }

 private:
  // Calls meanwhile() until the groups before g have finished, and once more. Returns false if
  // group g is no longer wanted. `wanted_` falls before `finished_` grows, so it is read second.
  bool wait_for_turn(size_t g, auto&& meanwhile) const {
    for (;; checkpoint(), std::this_thread::yield()) {
      const bool turn = finished_ >= g;
      if (g >= wanted_) return false;
      meanwhile();
      if (turn) return true;
    }
  }
  bool wait_for_turn(size_t g) const {
    return wait_for_turn(g, [] {});
  }

  // The pivots of group g. It leaves the accumulators zero, also if the group is given up.
  template <bool MayPart, class Load>
  Pivots reduce(Accumulators& accumulators, size_t g, size_t next, size_t end, Load& load) {
    Pivots own;
    const auto add = [&](Panel panel) {
      const size_t first = std::exchange(next, next + panel.rows), known = own.size();
      if (g >= wanted_) return;
      own.add(triangulate(field_, std::move(panel), first));
      for (size_t i = known; i < own.size(); ++i) map_.add(own.schedule.lines[i], own.tails[i]);
    };
    // A lone row does not wait for its turn. It is put aside, and takes the newer pivots later.
    Vec<Panel> aside;
    bool early = false;
    const auto catch_up = [&] {
      if (aside.empty() || !wait_for_turn(g)) return;
      LoneRow& row = accumulators.lone_row();
      for (Panel& panel : std::exchange(aside, {})) {
        if (!panel.columns.empty()) {
          row.load(nullptr, panel, 0, 1);
          row.reduce(map_);
          panel = row.unload();
        }
        add(std::move(panel));
      }
    };
    const auto fill = [&](auto& lanes, size_t from, size_t to) {
      if constexpr (is_lone<decltype(lanes)>) {
        early = finished_ < g;
        if (!early) catch_up();
        load(lanes, from, to);
        lanes.reduce(map_);
      } else {
        early = false;
        load(lanes, from, to);
        size_t taken = 0;
        wait_for_turn(g, [&] {
          while (taken < kept_) pivots_[taken++].reduce(lanes);
        });
        catch_up();
        own.reduce(lanes);
      }
    };
    const auto take = [&](Panel panel) {
      early ? aside.push_back(std::move(panel)) : add(std::move(panel));
    };
    if constexpr (MayPart) {
      groups_.reduce(accumulators, next, end, fill, take);
    } else {
      take(groups_.reduce_together(accumulators, next, end, fill));
    }
    catch_up();
    return own;
  }

  // The tails of the pivots of group g, reduced by the pivots of that group and all later ones.
  Vec<Block> substitute_back(Accumulators& accumulators, size_t g) {
    const Pivots& own = pivots_[g];
    const Vec<Line>& lines = own.schedule.lines;
    const auto fill = [&](auto& lanes, size_t begin, size_t end) {
      for (size_t i = begin; i < end; ++i)
        lanes.load(unsigned(i - begin), lines[i].columns, own.tails[i], lines[i].length);
      if constexpr (is_lone<decltype(lanes)>) {
        lanes.reduce(map_);
      } else {
        for (size_t later = g; later < pivots_.size(); ++later) pivots_[later].reduce(lanes);
      }
    };
    Vec<u32> origins;
    for (const Block& block : own.blocks)
      origins.insert(origins.end(), block.origins.begin(), block.origins.end());
    return as_blocks(field_, groups_.reduce(accumulators, 0, own.size(), fill),
                     [&](size_t i) { return std::pair(origins[i], lines[i].lead); });
  }

  const Field& field_;
  Groups& groups_;
  const size_t rank_;
  size_t found_ = 0;
  Vec<Pivots> pivots_;  // of the finished groups that had any; the first `kept_` are set
  PivotMap map_;        // the same pivots, and those of the earliest unfinished group
  std::atomic<size_t> kept_{0};
  std::atomic<size_t> finished_{0}, wanted_{0};  // groups of the current call of add
};

}  // namespace ssg
