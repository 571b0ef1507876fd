#include "monomials/divisors.hpp"

namespace ssg {
namespace {

constexpr Word ones = ~Word{0} / 255, tops = ones << 7;

// For bytes below 128.
Word greater_bytes(Word a, Word b) {
  const Word keeps_a = (((a | tops) - b) >> 7 & ones) * 255;
  return (a & keeps_a) | (b & ~keeps_a);
}

u64 nonzero_bytes(Word a) { return ((a + (tops - ones)) >> 7 & ones) * 0x0102040810204080 >> 56; }

}  // namespace

inline size_t DivisorIndex::Levels::of(size_t bucket) const {
  const size_t byte = words[bucket / 8] >> bucket % 8 * 8 & 255;
  return std::min(byte, 28 + byte / 8);
}

// Each field is a bucket. Wider ones are cut down to bytes, and their words are interleaved.
inline DivisorIndex::Levels DivisorIndex::levels_of(Monomial m) const {
  constexpr size_t most = max_buckets / 8;
  Levels levels{};
  with_constant<8, 16>(monoid_->bits(), [&](auto bits) {
    const size_t width = bits / 8;
    const Word guards = monoid_->guards(), units = guards >> (bits - 1);
    for (size_t w = 0; w < monoid_->words(); ++w) {
      Word bytes = m[w] & monoid_->exponent_fields(w);
      if (width > 1) {
        const Word too_great = ((bytes + guards - 128 * units) & guards) >> (bits - 1);
        bytes = ((bytes | 127 * too_great) & 127 * units) << w % width * 8;
      }
      Word& word = levels.words[w / width % most];
      word = w / width < most ? word | bytes : greater_bytes(word, bytes);
      levels.present |= nonzero_bytes(bytes) << w / width % most * 8;
    }
  });
  return levels;
}

// A group that would exclude nothing is not asked. No place in the query depends on a comparison,
// since many processors hold back each load until they know where the earlier stores go.
void DivisorIndex::prepare(Query& query, Monomial m) const {
  static_assert(group == 4);
  const Levels levels = levels_of(m);
  size_t count = 0;
  u64 absent = present_ & ~levels.present;
  absent |= absent >> 2, absent |= absent >> 1;
  for (u64 rest = absent & 0x1111111111111111; rest; rest &= rest - 1) {
    const size_t b = size_t(std::countr_zero(rest));
    query.sets[count++] = u16(1 + b / group * subsets + (levels.present >> b) % subsets);
  }
  query.by_groups = count;
  for (u64 rest = levels.present & deep_; rest; rest &= rest - 1) {
    const size_t b = size_t(std::countr_zero(rest));
    query.sets[count++] = u16(exceeding(b, std::min<size_t>(levels.of(b), highest_[b])));
  }
  query.count = count;
  query.degree = monoid_->degree(m);
}

size_t DivisorIndex::next_hits(const Query& query, size_t chunk, Set& hits) const {
  using Half = u64 __attribute__((vector_size(sizeof(Set) / 2), aligned(8), may_alias));
  const size_t by_groups = query.by_groups > 3 ? query.by_groups : query.count;
  for (; chunk < least_degrees_.size(); ++chunk) {
    if (least_degrees_[chunk] > query.degree) continue;
    const Half* const sets = reinterpret_cast<const Half*>(&sets_[chunk * stride_]);
    Half low = sets[0], high = sets[1];
    const auto leaves_any = [&](size_t begin, size_t end) {
      for (size_t s = begin; s < end; ++s)
        low |= sets[2 * query.sets[s]], high |= sets[2 * query.sets[s] + 1];
      const Half both = low & high;
      return ~(both[0] & both[1]);
    };
    if (!leaves_any(0, by_groups) || !leaves_any(by_groups, query.count)) continue;
    hits = {{~low[0], ~low[1], ~high[0], ~high[1]}};
    return chunk;
  }
  return none;
}

void DivisorIndex::make_room_for(size_t level) {
  const size_t stride = exceeding(0, level + level / 2);
  Vec<Set> sets(least_degrees_.size() * stride);
  for (size_t chunk = 0; chunk < least_degrees_.size(); ++chunk)
    std::copy_n(&sets_[chunk * stride_], stride_, &sets[chunk * stride]);
  sets_ = std::move(sets), stride_ = stride;
}

// What exceeds a level exceeds the lower ones too.
void DivisorIndex::pass_down(size_t chunk, size_t word) {
  Set* const sets = &sets_[chunk * stride_];
  for (u64 rest = deep_; rest; rest &= rest - 1) {
    const size_t b = size_t(std::countr_zero(rest));
    u64 above = 0;
    for (size_t level = highest_[b]; --level;)
      above = sets[exceeding(b, level)].bits[word] |= above;
  }
}

void DivisorIndex::index_new_entries() {
  for (Poller poller; indexed_ < size(); ++indexed_, poller.step(100)) {
    const size_t chunk = indexed_ / chunk_size, word = indexed_ % chunk_size / 64;
    const u64 bit = u64{1} << indexed_ % 64, degree = monoid_->degree(entries_[indexed_]);
    if (chunk == least_degrees_.size()) {
      sets_.resize((chunk + 1) * stride_);
      std::ranges::fill(sets_[chunk * stride_].bits, ~u64{0});
      least_degrees_.push_back(degree);
    }
    least_degrees_[chunk] = std::min(least_degrees_[chunk], degree);
    const Levels levels = levels_of(entries_[indexed_]);
    present_ |= levels.present;
    for (u64 rest = levels.present; rest; rest &= rest - 1) {
      const size_t b = size_t(std::countr_zero(rest)), level = levels.of(b);
      if (level == 1) continue;
      deep_ |= u64{1} << b;
      if (exceeding(0, level + 1) > stride_) make_room_for(level);
      highest_[b] = std::max(highest_[b], u8(level));
      sets_[chunk * stride_ + exceeding(b, level - 1)].bits[word] |= bit;
    }
    Set* sets = &sets_[chunk * stride_];
    sets++->bits[word] &= ~bit;
    for (u64 rest = levels.present; rest; rest >>= group, sets += subsets)
      if (const u64 own = rest % subsets)
        for (u64 subset = 0; subset < subsets; ++subset)
          sets[subset].bits[word] |= own & ~subset ? bit : 0;
    if (indexed_ % 64 == 63 || indexed_ + 1 == size()) pass_down(chunk, word);
  }
}

}  // namespace ssg
