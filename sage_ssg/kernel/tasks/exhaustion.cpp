#include "tasks/exhaustion.hpp"

#include <cmath>
#include <random>
#include <stdexcept>

namespace ssg {
namespace {

using Powers = Vec<u32>;  // ascending variables, each as often as it divides

// About one point in so many passes the filters by chance, and is put into the equations.
constexpr double rarity = 1 << 16;

// A few combinations of the equations, as polynomials in the outer variables. A coefficient is a
// cell: for each filter, a plane with its values at all points of the inner variables. Those are
// its lanes, which are bits modulo 2, and otherwise bytes.
//
// An outer power x^e stands for the binomial coefficient of x over e. To go from x to x + 1 is then
// to add some cells to others, and p such steps lead back to the start.
struct Filters {
  explicit Filters(const SmallSystem& system);
  size_t cell_bytes() const { return planes * plane_bytes; }

  const unsigned p;
  size_t inner = 0, lanes = 1, planes = 0, plane_bytes;
  Vec<u8> cells;        // the constant term comes first
  Vec<Vec<u32>> steps;  // for each variable, pairs of a cell and one that is added to it

 private:
  Map<Powers, Vec<u8>> combined(const SmallSystem& system) const;
  Map<Powers, u32> in_binomials(const Powers& outer) const;
  Vec<u8> plane_of(const Powers& powers) const;
  size_t cell_of(Powers outer);

  Map<Powers, u32> places_;
};

Filters::Filters(const SmallSystem& system) : p(system.p), steps(system.variables) {
  for (; inner < system.variables && lanes < (p == 2 ? 512 : 100); ++inner) lanes *= p;
  while (planes == 0 || (planes < system.equations.size() && std::pow(p, planes) < rarity))
    ++planes;
  plane_bytes = p == 2 ? 64 : (lanes + 63) / 64 * 64;
  cell_of({});
  Map<Powers, Vec<u8>> tables;
  for (const auto& [powers, coefficients] : combined(system)) {
    checkpoint();
    const auto middle = std::ranges::lower_bound(powers, inner);
    const Powers own(powers.begin(), middle);
    Vec<u8>& table = tables[own];
    if (table.empty()) table = plane_of(own);
    for (const auto& [outer, factor] : in_binomials({middle, powers.end()})) {
      const size_t start = cell_of(outer) * cell_bytes();
      for (size_t i = 0; i < planes; ++i) {
        const unsigned c = factor * coefficients[i] % p;
        u8* const plane = &cells[start + i * plane_bytes];
        for (size_t b = 0; c && b < plane_bytes; ++b)
          plane[b] = u8(p == 2 ? plane[b] ^ table[b] : (plane[b] + c * table[b]) % p);
      }
    }
  }
  // The lanes that stand for no point never hold a zero.
  for (size_t lane = lanes; lane < plane_bytes * (p == 2 ? 8 : 1); ++lane)
    p == 2 ? cells[lane / 8] |= u8(1 << lane % 8) : cells[lane] = 1;
  for (const auto& [outer, place] : places_)  // lower powers come first
    if (!outer.empty())
      for (const u32 cell : {places_.at({outer.begin(), outer.end() - 1}), place})
        steps[outer.back()].push_back(cell);
}

// Each filter is one of the first equations, plus random multiples of the later ones.
Map<Powers, Vec<u8>> Filters::combined(const SmallSystem& system) const {
  Map<Powers, Vec<u8>> terms;
  std::minstd_rand random;
  std::vector<unsigned> factors(planes);
  for (size_t k = 0; k < system.equations.size(); ++k) {
    checkpoint();
    for (size_t i = 0; i < planes; ++i) factors[i] = k < planes ? k == i : unsigned(random() % p);
    for (const SmallSystem::Term& term : system.equations[k]) {
      Vec<u8>& sums = terms[{term.begin() + 1, term.end()}];
      sums.resize(planes);
      for (size_t i = 0; i < planes; ++i) sums[i] = u8((sums[i] + factors[i] * term[0]) % p);
    }
  }
  return terms;
}

// x C(x, e) = e C(x, e) + (e + 1) C(x, e + 1).
Map<Powers, u32> Filters::in_binomials(const Powers& outer) const {
  Map<Powers, u32> sum{{{}, 1}};
  for (const u32 x : outer)
    for (const auto& [before, c] : std::exchange(sum, {})) {
      Powers powers = before;
      const u32 e = u32(std::ranges::count(powers, x));
      for (const u32 factor : {e, e + 1}) {
        if (factor % p) sum[powers] = (sum[powers] + c * factor) % p;
        powers.push_back(x);
      }
    }
  return sum;
}

Vec<u8> Filters::plane_of(const Powers& powers) const {
  Vec<u8> plane(plane_bytes);
  std::vector<unsigned> point(inner + 1);
  for (size_t lane = 0; lane < lanes; ++lane) {
    unsigned value = 1;
    for (const u32 x : powers) value = value * point[x] % p;
    p == 2 ? plane[lane / 8] |= u8(value << lane % 8) : plane[lane] = u8(value);
    for (size_t x = 0; ++point[x] == p; ++x) point[x] = 0;
  }
  return plane;
}

// The steps from a cell lead through those of its beginnings.
size_t Filters::cell_of(Powers outer) {
  if (const auto known = places_.find(outer); known != places_.end()) return known->second;
  if (!outer.empty()) cell_of({outer.begin(), outer.end() - 1});
  cells.resize(cells.size() + cell_bytes());
  return places_.emplace(std::move(outer), u32(places_.size())).first->second;
}

// One thread's way through the values of the outer variables.
class Walk {
 public:
  Walk(const Loops& loops, const SmallSystem& system, const Filters& filters, size_t limit)
      : loops_(loops),
        system_(system),
        filters_(filters),
        limit_(limit),
        cells_(filters.cells.size()),
        any_(filters.plane_bytes),
        point_(system.variables) {}

  // The zeros at which the variables from `first` on are the digits of `number`.
  Vec<u8> zeros(size_t first, u64 number) {
    std::ranges::copy(filters_.cells, cells_.data());
    write_digits(number, first, point_.size());
    for (size_t x = point_.size(); x-- > first;)
      for (unsigned i = 0; i < point_[x]; ++i) step(x);
    visit(first);
    return std::exchange(found_, {});
  }

 private:
  bool has_enough() const { return found_.size() >= limit_ * point_.size(); }

  void write_digits(u64 number, size_t from, size_t to) {
    for (size_t x = from; x < to; number /= system_.p) point_[x++] = u8(number % system_.p);
  }

  void step(size_t x) {
    const Vec<u32>& pairs = filters_.steps[x];
    loops_.add_cells(cells_.data(), pairs.data(), pairs.size() / 2, filters_.cell_bytes(),
                     u8(system_.p));
  }

  // Gives all values to so many variables.
  void visit(size_t count) {
    if (count == filters_.inner) return look();
    for (unsigned value = 0; value < system_.p && !has_enough(); ++value) {
      point_[count - 1] = u8(value);
      visit(count - 1);
      step(count - 1);
    }
  }

  void look() {
    const bool in_bits = system_.p == 2;
    poller_.step(filters_.cell_bytes() / 32);
    if (!loops_.has_zero_lane(any_.data(), cells_.data(), filters_.planes, any_.size(), in_bits))
      return;
    for (size_t b = 0; b < any_.size(); ++b)
      for (u32 zeros = in_bits ? u8(~any_[b]) : !any_[b]; zeros; zeros &= zeros - 1) {
        write_digits(in_bits ? 8 * b + size_t(__builtin_ctz(zeros)) : b, 0, filters_.inner);
        if (!has_enough() && is_zero()) found_.insert(found_.end(), point_.begin(), point_.end());
      }
  }

  // The filters vanish, so the first equations do if the later ones do.
  bool is_zero() {
    for (size_t k = filters_.planes; k < system_.equations.size(); ++k) {
      u64 sum = 0;
      for (const SmallSystem::Term& term : system_.equations[k]) {
        u32 value = term[0];
        for (size_t i = 1; i < term.size(); ++i)
          if ((value *= point_[term[i]]) >> 24) value %= system_.p;
        sum += value;
      }
      poller_.step(system_.equations[k].size());
      if (sum % system_.p) return false;
    }
    return true;
  }

  const Loops& loops_;
  const SmallSystem& system_;
  const Filters& filters_;
  const size_t limit_;
  AlignedBuffer cells_;
  Vec<u8> any_, point_, found_;
  Poller poller_;
};

void check(const SmallSystem& system) {
  bool is_sound = system.p >= 2 && system.p < 128 && system.variables > 0;
  for (const SmallSystem::Equation& f : system.equations)
    for (const SmallSystem::Term& term : f)
      is_sound = is_sound && !term.empty() && term[0] < system.p &&
                 std::is_sorted(term.begin() + 1, term.end()) &&
                 (term.size() == 1 || term.back() < system.variables);
  if (!is_sound) throw std::invalid_argument("these are no polynomials modulo a small prime");
}

}  // namespace

Vec<u8> try_points(const Loops& loops, const SmallSystem& system, size_t limit, double tries) {
  check(system);
  const Filters filters(system);
  const size_t n = system.variables;
  limit = std::min(limit, SIZE_MAX / n);
  // A part is long enough to repay its own copy of the cells.
  size_t walked = filters.inner, looks = 1;
  for (; walked < n && looks < 2048 + 16 * filters.cells.size() / filters.cell_bytes(); ++walked)
    looks *= system.p;
  const double wanted = std::ceil(tries / double(looks * filters.lanes));
  u64 parts = 1;
  for (size_t x = walked; x < n && parts < u64{1} << 55; ++x) parts *= system.p;
  if (wanted < double(parts)) parts = u64(std::max(wanted, 1.0));

  const unsigned threads = threads_for(std::min<u64>(parts, 1 << 20) * looks * 32);
  std::vector<Walk> walks;
  for (unsigned t = 0; t < threads; ++t) walks.emplace_back(loops, system, filters, limit);
  Vec<u8> found;
  for (u64 done = 0; done < parts && found.size() < limit * n;) {
    Vec<Vec<u8>> zeros(std::min<u64>({parts - done, threads + done, 64 * u64{threads}}));
    parallel_for(threads, zeros.size(),
                 [&](unsigned t, size_t i) { zeros[i] = walks[t].zeros(walked, done + i); });
    for (const Vec<u8>& own : zeros) found.insert(found.end(), own.begin(), own.end());
    observer().advance("points", done += zeros.size(), parts);
  }
  found.resize(std::min(found.size(), limit * n));
  return found;
}

}  // namespace ssg
