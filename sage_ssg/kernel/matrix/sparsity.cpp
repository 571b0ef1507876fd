#include "matrix/sparsity.hpp"

#include <bit>

namespace ssg {
namespace {

constexpr size_t samples = 32, open_supports = 48;

// A row's nonzero columns, as bits over the columns that occur in any block.
struct Entries {
  u32 origin, lead, block, row;
  size_t count = 0;
  Vec<u64> bits;
  u32 sample[samples];
};

bool has(const Vec<u64>& bits, size_t i) { return bits[i / 64] >> i % 64 & 1; }

// A support that may still take rows. They come by descending leading monomial.
struct Cluster {
  u32 support;
  Vec<u64> bits;
  size_t ahead;     // bits from `position` on
  size_t position;  // a word
  size_t slack;     // how many more bits the rows so far will put up with

  void advance(size_t word) {
    for (; position < word; ++position) ahead -= size_t(std::popcount(bits[position]));
  }
};

void find_entries(const Field& field, const Block& block, const Vec<u32>& compact, Entries& row) {
  const size_t n = block.columns.size();
  Vec<u64> local((n + 63) / 64);
  field.mark_nonzero(local.data(), block.row(row.row), n);
  const u32* const columns = block.columns.data();
  for (size_t w = 0; w < local.size(); ++w) {
    if (!local[w]) continue;
    // Beyond the leads the columns ascend, so a whole word of them is often a run.
    const size_t first = compact[columns[64 * w]];
    if (64 * w >= block.size() && 64 * w + 63 < n && compact[columns[64 * w + 63]] == first + 63) {
      row.bits[first / 64] |= local[w] << first % 64;
      if (first % 64) row.bits[first / 64 + 1] |= local[w] >> (64 - first % 64);
      continue;
    }
    for_each_bit(&local[w], 1, [&](size_t j) {
      const u32 place = compact[columns[64 * w + j]];
      row.bits[place / 64] |= u64{1} << place % 64;
    });
  }
  for (const u64 word : local) row.count += word ? size_t(std::popcount(word)) : 0;
}

// Evenly spaced, and the same however the rows were split into blocks.
void take_samples(Entries& row) {
  size_t seen = 0, w = 0;
  for (size_t s = 0; s < std::min(samples, row.count); ++s) {
    const size_t wanted = row.count <= samples ? s : (2 * s + 1) * row.count / (2 * samples);
    for (;; ++w) {
      const size_t here = row.bits[w] ? size_t(std::popcount(row.bits[w])) : 0;
      if (seen + here > wanted) break;
      seen += here;
    }
    u64 word = row.bits[w];
    for (size_t skip = wanted - seen; skip; --skip) word &= word - 1;
    row.sample[s] = u32(64 * w + size_t(std::countr_zero(word)));
  }
}

class Clustering {
 public:
  Clustering(Sparsity& sparsity, const Vec<u32>& columns)
      : sparsity_(sparsity), columns_(columns) {}

  u32 add(Entries& row) {
    const size_t after =
        size_t(std::upper_bound(columns_.begin(), columns_.end(), row.lead) - columns_.begin());
    const size_t taken = std::min(samples, row.count);
    Cluster* best = nullptr;
    size_t least = stretch * row.count + 1;
    for (Cluster& cluster : open_) {
      cluster.advance(after / 64);
      if (cluster.ahead >= least || !taken) continue;
      // Rows of different degrees in a homogeneous ideal have nothing in common, and stay apart.
      const size_t room = std::min(cluster.slack, least - cluster.ahead - 1);
      const size_t too_many = std::min(taken, ((room + 1) * taken + row.count - 1) / row.count);
      size_t missing = 0;
      for (size_t s = 0; s < taken && missing < too_many; ++s)
        missing += !has(cluster.bits, row.sample[s]);
      if (missing < too_many) best = &cluster, least = cluster.ahead + missing * row.count / taken;
    }
    if (!best) {
      if (open_.size() == open_supports) close(open_.front()), open_.erase(open_.begin());
      open_.push_back({u32(sparsity_.supports.size()), std::move(row.bits), row.count, after / 64,
                       size_t((stretch - 1) * row.count)});
      sparsity_.supports.emplace_back();
      return open_.back().support;
    }
    size_t growth = 0;
    for (size_t w = best->position; w < row.bits.size(); ++w) {
      if (const u64 added = row.bits[w] & ~best->bits[w]) growth += size_t(std::popcount(added));
      best->bits[w] |= row.bits[w];
    }
    best->ahead += growth;
    best->slack -= std::min(growth, best->slack);
    std::rotate(best, best + 1, open_.data() + open_.size());
    return open_.back().support;
  }

  void finish() {
    for (const Cluster& cluster : open_) close(cluster);
  }

 private:
  // A row is stored in at most about so many times its own length.
  static constexpr double stretch = 1.25;

  void close(const Cluster& cluster) {
    Vec<u32>& support = sparsity_.supports[cluster.support];
    for_each_bit(cluster.bits.data(), cluster.bits.size(),
                 [&](size_t i) { support.push_back(columns_[i]); });
  }

  Sparsity& sparsity_;
  const Vec<u32>& columns_;
  Vec<Cluster> open_;
};

// Copies the wanted rows of a block, and returns whether all their entries had a place.
bool fill_from(const Field& field, const Block& block, Vec<u32>& position, const Sparsity& sparsity,
               Vec<std::pair<u32, u32>>& wanted, Vec<Buffer>& rows, bool check) {
  const u32 n = u32(block.columns.size());
  for (u32 j = 0; j < n; ++j) position[block.columns[j]] = j + 1;
  const auto key = [&](const auto& item) {
    return std::pair(sparsity.rows[item.first].support, sparsity.rows[item.first].start);
  };
  std::sort(wanted.begin(), wanted.end(), [&](auto& a, auto& b) { return key(a) < key(b); });
  Vec<u32> places, outside;
  u32 support = none, start = 0;
  bool fits = true;
  for (const auto& [index, i] : wanted) {
    const Sparsity::Row& row = sparsity.rows[index];
    if (row.support != support) {
      const Vec<u32>& columns = sparsity.supports[support = row.support];
      places.resize(columns.size() - (start = row.start));
      for (size_t j = 0; j < places.size(); ++j)
        places[j] = std::min(n, position[columns[start + j]] - 1);
      if (check) {
        Vec<bool> inside(n + 1);
        for (const u32 place : places) inside[place] = true;
        outside.clear();
        for (u32 j = 0; j < n; ++j)
          if (!inside[j]) outside.push_back(j);
      }
    }
    for (const u32 j : outside) fits &= field.is_zero(block.row(i), j);
    rows[index] = field.row(sparsity.length(row));
    field.gather(rows[index].data(), block.row(i), places.data() + (row.start - start),
                 sparsity.length(row));
  }
  for (const u32 column : block.columns) position[column] = 0;
  return fits;
}

}  // namespace

Sparsity find_sparsity(const Field& field, const Vec<Block>& blocks, size_t columns,
                       const std::function<bool(u32, u32)>& keep) {
  Vec<u32> compact(columns), used;
  Vec<Entries> rows;
  for (u32 b = 0; b < blocks.size(); ++b) {
    const Block& block = blocks[b];
    for (const u32 column : block.columns) compact[column] = 1;
    for (u32 i = 0; i < block.size(); ++i)
      if (keep(block.origins[i], block.leads[i]))
        rows.push_back({block.origins[i], block.leads[i], b, i, 0, {}, {}});
  }
  for (u32 c = 0; c < columns; ++c)
    if (compact[c]) compact[c] = u32(used.size()), used.push_back(c);
  const Vec<u32> order = sorted_indices(rows.size(), [&](u32 a, u32 b) {
    return std::pair(rows[a].lead, a) < std::pair(rows[b].lead, b);
  });

  Sparsity sparsity;
  sparsity.rows.resize(rows.size());
  Clustering clustering(sparsity, used);
  const size_t at_once = 16 + (size_t{1} << 25) / (used.size() + 1);
  for (size_t first = 0; first < rows.size(); first += at_once, checkpoint()) {
    const size_t count = std::min(at_once, rows.size() - first);
    parallel_each(count, blocks[0].columns.size() / 2 + 100, [&](size_t i) {
      Entries& row = rows[order[first + i]];
      row.bits.resize(used.size() / 64 + 1);
      find_entries(field, blocks[row.block], compact, row);
      take_samples(row);
    });
    for (size_t i = first; i < first + count; ++i) {
      Entries& row = rows[order[i]];
      sparsity.rows[order[i]] = {row.origin, row.lead, clustering.add(row), 0};
      row.bits = Vec<u64>();
    }
  }
  clustering.finish();
  for (Sparsity::Row& row : sparsity.rows) {
    const Vec<u32>& support = sparsity.supports[row.support];
    row.start = u32(std::upper_bound(support.begin(), support.end(), row.lead) - support.begin());
  }
  return sparsity;
}

Vec<Buffer> fill_sparsity(const Field& field, Vec<Block> blocks, size_t columns,
                          const Sparsity& sparsity, bool* fits, bool by_lead) {
  // For each block: (row of the sparsity, row of the block). Both ascend by origin.
  Vec<Vec<std::pair<u32, u32>>> wanted(blocks.size());
  size_t next = 0, work = 0;
  Vec<u32> row_at(by_lead ? columns : 0, none);
  for (u32 k = 0; by_lead && k < sparsity.rows.size(); ++k) row_at[sparsity.rows[k].lead] = k;
  for (size_t b = 0; b < blocks.size(); ++b) {
    for (u32 i = 0; i < blocks[b].size() && next < sparsity.rows.size(); ++i) {
      const u32 k = by_lead ? row_at[blocks[b].leads[i]] : u32(next);
      if (k == none) continue;
      const Sparsity::Row& row = sparsity.rows[k];
      if (!by_lead && (row.origin != blocks[b].origins[i] || row.lead != blocks[b].leads[i]))
        continue;
      wanted[b].emplace_back(k, i), ++next;
      work += sparsity.length(row);
    }
  }
  Vec<Buffer> rows(sparsity.rows.size());
  std::atomic<bool> all_fit{next == rows.size()};
  const unsigned threads = threads_for(work);
  Vec<Vec<u32>> positions(threads);
  parallel_for(threads, blocks.size(), [&](unsigned thread, size_t b) {
    positions[thread].resize(columns);
    if (!fill_from(field, blocks[b], positions[thread], sparsity, wanted[b], rows, fits))
      all_fit = false;
    blocks[b] = Block();
  });
  if (fits && !all_fit) *fits = false;
  return rows;
}

}  // namespace ssg
