// From what is left in the lanes to rows in echelon form.
#pragma once

#include "matrix/elimination.hpp"
#include "matrix/lanes.hpp"

namespace ssg {

// Rows in echelon form, ready to reduce others. A block's first columns are its leads, in order.
struct Pivots {
  Vec<Block> blocks;
  Schedule schedule;
  Vec<Slice> tails;  // the sources of the schedule

  size_t size() const { return tails.size(); }
  // The rows must be reduced by the earlier ones.
  void add(Block block);
  void reduce(Lanes& lanes) const;
};

// The rows of a panel, without origins or leads.
Block rows_of(const Field& field, Panel panel);

// The same for several panels. origin_and_lead(i) describes the i-th of all their rows.
Vec<Block> as_blocks(const Field& field, Vec<Panel> panels, auto&& origin_and_lead) {
  Vec<Block> blocks;
  for (size_t i = 0; Panel& panel : panels) {
    const size_t end = i + panel.rows;
    for (Block& block = blocks.emplace_back(rows_of(field, std::move(panel))); i < end; ++i) {
      const auto [origin, lead] = origin_and_lead(i);
      block.origins.push_back(origin);
      block.leads.push_back(lead);
    }
  }
  return blocks;
}

// Gaussian elimination among the rows of a panel, in their order. It leaves a block for Pivots.
Block triangulate(const Field& field, Panel panel, size_t first_row);

}  // namespace ssg
