#include "orders/dense.hpp"

#include <numeric>

namespace ssg {
namespace {

// So many targets pass through the cells together, which then stay in the first cache.
constexpr size_t target_batch = 64;
// With fewer sources, moving the targets into cells and out again costs more than it saves.
constexpr size_t few_sources = 3;
// The cells that a thread takes from every row at a time.
constexpr size_t stretch = 8;

}  // namespace

Factors::Factors(const Field& field, const Vec<u8*>& rows, const Vec<u32>& places) : field_(field) {
  const size_t k = places.size(), row_bytes = field.bytes(k);
  Buffer picked(rows.size() * row_bytes);
  for (u32 i = 0; i < rows.size(); ++i) {
    u8* const row = picked.data() + rows_.size() * row_bytes;
    field.gather(row, rows[i], places.data(), k);
    if (field.first_nonzero(row, k) < k) rows_.push_back(i);
  }
  const size_t m = rows_.size(), pitch = field.packed() ? 8 * row_bytes : k;
  stride_ = field.bytes(m);
  entries_ = Buffer(k * stride_);
  Vec<u32> down(m);
  for (u32 j = 0; j < k && m; ++j) {
    for (size_t i = 0; i < m; ++i) down[i] = u32(i * pitch + j);
    u8* const entries = entries_.data() + columns_.size() * stride_;
    field.gather(entries, picked.data(), down.data(), m);
    if (field.first_nonzero(entries, m) < m) columns_.push_back(j);
  }
}

void Factors::add_products(const Vec<u8*>& targets, const Vec<u8*>& sources, size_t n) const {
  const size_t k = columns_.size();
  if (k < few_sources) {
    parallel_each(rows_.size(), k * field_.bytes(n) / 8, [&](size_t i) {
      Buffer factor = field_.row(1);
      for (size_t j = 0; j < k; ++j) {
        field_.copy(factor.data(), 0, column(j), i);
        field_.add_multiple(targets[rows_[i]], sources[columns_[j]], factor.data(), n);
      }
    });
    return;
  }
  const size_t piece = stretch * field_.max_lanes;
  parallel_for(threads_for(rows_.size() * k * field_.bytes(n) / 16), (n + piece - 1) / piece,
               [&](unsigned, size_t i) {
                 add_in_lanes(targets, sources, i * piece, std::min(n, (i + 1) * piece));
               });
}

// The lanes of a cell hold neighbouring elements of one target, so no row is ever transposed.
void Factors::add_in_lanes(const Vec<u8*>& targets, const Vec<u8*>& sources, size_t first_element,
                           size_t last_element) const {
  const unsigned lanes = field_.max_lanes;
  const size_t cell_bytes = lanes * field_.sum_bits / 8, width = field_.bytes(lanes);
  AlignedBuffer cells(std::min(target_batch, rows_.size()) * cell_bytes), pieces(max_batch * width);
  Vec<u32> counting(std::max<size_t>(lanes, target_batch));
  std::iota(counting.begin(), counting.end(), 0);
  Poller poller;
  for (size_t top = 0; top < rows_.size(); top += target_batch) {
    const size_t m = std::min(target_batch, rows_.size() - top);
    for (size_t first = first_element; first < last_element; first += lanes) {
      const size_t offset = first / lanes * width;
      for (size_t i = 0; i < m; ++i)
        field_.spread(cells.data(), i * lanes, 1, counting.data(), {targets[rows_[top + i]], first},
                      lanes);
      for (size_t j = 0; j < columns_.size(); j += max_batch, poller.step(m * width * 4)) {
        const unsigned k = unsigned(std::min<size_t>(max_batch, columns_.size() - j));
        Slice entries[max_batch];
        for (unsigned s = 0; s < k; ++s) {
          entries[s] = {column(j + s), top};
          std::memcpy(pieces.data() + s * width, sources[columns_[j + s]] + offset, width);
        }
        field_.multiply_add(cells.data(), lanes, counting.data(), m, entries, k, pieces.data());
      }
      for (size_t i = 0; i < m; ++i)
        field_.drain(cells.data() + i * cell_bytes, lanes, 0, targets[rows_[top + i]] + offset);
    }
  }
}

}  // namespace ssg
