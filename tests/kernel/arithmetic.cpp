// Calls the inner loops of each instruction set directly, and compares them with plain arithmetic.
// The values are those that make a sum grow fastest, and the lengths straddle every vector width.
#include <cstring>
#include <numeric>
#include <random>

#include "check.hpp"
#include "fields/composite.hpp"
#include "fields/narrow.hpp"

using namespace ssg;
using Words = std::vector<u64>;

namespace {

std::mt19937_64 random_bits;

enum class Values { same_sign, opposite_sign, all_ones, random };

// Elements as words: one for each prime, or the bits of GF(2^k) if there is a modulus.
struct Model {
  Words primes;
  unsigned k = 0;
  u128 modulus = 0;

  size_t limbs() const { return k ? (k + 63) / 64 : primes.size(); }
  u128 mask() const { return ~u128{0} >> (128 - k); }

  Words row(size_t n, Values values, bool is_factor) const {
    Words words(n * limbs());
    for (size_t i = 0; i < words.size(); ++i) {
      const u64 any = values == Values::random ? random_bits() : ~u64{0};
      if (k) {
        words[i] = any & u64(mask() >> 64 * (i % limbs()));
        continue;
      }
      const u64 p = primes[i % limbs()];
      words[i] = values == Values::random ? any % p
                 : values == Values::all_ones
                     ? p - 1
                     : (p / 2 + (is_factor && values == Values::opposite_sign)) % p;
    }
    return words;
  }

  void add_product(u64* sum, const u64* a, const u64* b) const {
    for (size_t q = 0; !k && q < limbs(); ++q)
      sum[q] = u64((u128{a[q]} * b[q] + sum[q]) % primes[q]);
    u128 shifted = a[0] | (k > 64 ? u128{a[1]} << 64 : 0);
    for (unsigned bit = 0; bit < k; ++bit) {
      for (size_t w = 0; w < limbs() && (b[bit / 64] >> bit % 64 & 1); ++w)
        sum[w] ^= u64(shifted >> 64 * w);
      shifted = (shifted << 1 & mask()) ^ (shifted >> (k - 1) ? modulus : 0);
    }
  }
};

struct Subject {
  const Field& field;
  const Model& model;
  const size_t limbs = model.limbs();

  Buffer in(const Words& words) const {
    Buffer row = field.row(words.size() / limbs);
    field.read(row.data(), words.data(), words.size() / limbs);
    return row;
  }
  Words out(const u8* row, size_t n) const {
    Words words(n * limbs);
    field.write(words.data(), row, n);
    return words;
  }

  void multiply_add(Values values, unsigned lanes, unsigned k, size_t n) const {
    // Sums stay unreduced from one call to the next.
    const unsigned calls = k == max_batch && lanes == field.min_lanes && !model.k ? 70 : 3;
    const size_t cell_bytes = lanes * field.sum_bits / 8;
    AlignedBuffer cells(2 * n * cell_bytes);
    std::vector<u32> columns(n);
    for (size_t j = 0; j < n; ++j) columns[j] = u32(2 * (n - 1 - j));
    const Words factors = model.row(k * lanes, values, true);
    Words expected(n * lanes * limbs);
    std::vector<Buffer> rows;
    std::vector<Slice> slices;
    for (unsigned i = 0; i < k; ++i) {
      const Words row = model.row(n + i, values, false);
      slices.push_back({rows.emplace_back(in(row)).data(), i});
      for (size_t j = 0; j < n * calls; ++j)
        for (unsigned l = 0; l < lanes; ++l)
          model.add_product(&expected[(j % n * lanes + l) * limbs], &row[(i + j % n) * limbs],
                            &factors[(i * lanes + l) * limbs]);
    }
    for (unsigned call = 0; call < calls; ++call)
      field.multiply_add(cells.data(), lanes, columns.data(), n, slices.data(), k,
                         in(factors).data());

    // The upper lanes come out first, and must leave the lower ones as they are.
    Buffer drained = field.row(lanes);
    for (size_t j = 0; j < n; ++j) {
      const unsigned first = unsigned(j % lanes);
      u8* const cell = cells.data() + columns[j] * cell_bytes;
      field.drain(cell, lanes, first, drained.data());
      Words found = out(drained.data(), lanes);
      CHECK(!field.drain(cell, lanes, 0, drained.data()).left);
      const Words lower = out(drained.data(), lanes);
      for (size_t i = 0; i < found.size(); ++i) found[i] += lower[i];
      CHECK(std::equal(found.begin(), found.end(), &expected[j * lanes * limbs]));
      CHECK(!field.drain(cell, lanes, 0, drained.data()).taken);
    }
  }

  void clear_lead(Values values, size_t n) const {
    AlignedBuffer sums((2 * n + 1) * field.sum_bits / 8);
    std::vector<u32> columns(n);
    Words touched(2 * n / 64 + 1), bits = touched, expected(n * limbs);
    for (size_t j = 0; j < n; ++j) columns[j] = u32(2 * j + 2);
    const Words row = model.row(n + 1, values, false);
    const Buffer tail = in(row);
    Buffer element = field.row(1);
    const auto step = [&] {
      return field.clear_lead(sums.data(), 0, columns.data(), n, {tail.data(), 1}, touched.data(),
                              element.data());
    };
    const u32 lead = 0;
    for (int turn = 0; turn < 40; ++turn) {
      const Words factor = model.row(1, turn ? values : Values::all_ones, true);
      field.spread(sums.data(), 0, 1, &lead, {in(factor).data()}, 1);
      CHECK(step() == (factor != Words(limbs)));
      CHECK(!step());
      for (size_t j = 0; j < n; ++j)
        model.add_product(&expected[j * limbs], &row[(j + 1) * limbs], factor.data());
    }
    for (size_t j = 0; j < n; ++j) {
      bits[columns[j] / 64] += u64{1} << columns[j] % 64;
      field.drain(sums.data() + columns[j] * field.sum_bits / 8, 1, 0, element.data());
      CHECK(std::equal(&expected[j * limbs], &expected[j * limbs] + limbs,
                       out(element.data(), 1).data()));
    }
    CHECK(touched == bits);
  }

  void row_operations(Values values, size_t n, size_t k) const {
    const Words a = model.row(n, values, false), b = model.row(n, values, true);
    const Words factors = model.row(k, values, true);
    Words scaled(a.size()), added = b, combined = b, product(limbs);
    for (size_t j = 0; j < n * limbs; j += limbs) {
      model.add_product(&scaled[j], &a[j], factors.data());
      model.add_product(&added[j], &a[j], factors.data());
      model.add_product(product.data(), &a[j], &b[j]);
      for (size_t i = 0; i < k; ++i) model.add_product(&combined[j], &a[j], &factors[i * limbs]);
    }
    Buffer row = in(a);
    field.scale(row.data(), in(factors).data(), n);
    CHECK(out(row.data(), n) == scaled);
    field.add_multiple((row = in(b)).data(), in(a).data(), in(factors).data(), n);
    CHECK(out(row.data(), n) == added);
    field.add_combination((row = in(b)).data(), in(a).data(), 0, in(factors).data(), k, n);
    CHECK(out(row.data(), n) == combined);
    field.dot(row.data(), in(a).data(), in(b).data(), n);
    CHECK(out(row.data(), 1) == product);
  }

  // Every element times factors from all over a small prime field, added to each extreme.
  void all_multiples() const {
    const u64 p = model.primes[0];
    Words all(p), expected(p);
    std::iota(all.begin(), all.end(), u64{0});
    const Buffer from = in(all);
    for (u64 turn = 0; turn < 24; ++turn) {
      const u64 factor = turn < 4 ? p / 2 + turn / 2 : random_bits() % p, start = p / 2 + turn % 2;
      for (u64 a = 0; a < p; ++a) expected[a] = (a * factor + start) % p;
      Buffer row = in(Words(p, start));
      field.add_multiple(row.data(), from.data(), in({factor}).data(), p);
      CHECK(!std::memcmp(row.data(), in(expected).data(), field.bytes(p)));
    }
  }

  void run() const {
    const bool has_stretches = field.packed() || field.bytes(1) == 4;
    for (const Values values :
         {Values::same_sign, Values::opposite_sign, Values::all_ones, Values::random}) {
      if (model.k && values < Values::all_ones) continue;
      for (const size_t n : {0, 1, 2, 13, 70})
        if (field.takes_one_lane) clear_lead(values, n);
      for (unsigned lanes = field.min_lanes; lanes <= field.max_lanes; lanes *= 2)
        for (const unsigned k : {1u, 2u, 3u, 4u, 5u, 8u, 9u, 17u, max_batch})
          multiply_add(values, lanes, k, k == 3 ? 131 : k == 9 && has_stretches ? 515 : 13);
      for (const size_t n : {1, 7, 31, 33, 64, 1031}) row_operations(values, n, n > 64 ? 5 : 259);
    }
  }
};

// Modulo N = d * m, for a word d and an m of many words: d is refused, and the units are inverted.
void composite(u64 d, Words m, const Loops& loops) {
  Words n;
  u128 carry = 0;
  for (const u64 word : m) n.push_back(u64(carry += u128{word} * d)), carry >>= 64;
  if (carry) n.push_back(u64(carry));
  const auto ring = make_integers_modulo(n, loops);
  Buffer a = ring->row(1), b = ring->row(1);
  const auto divisor_of = [&](Words words) {
    words.resize(n.size());
    ring->read(a.data(), words.data(), 1);
    try {
      ring->negated_inverse(b.data(), a.data());
    } catch (const NotAUnit& error) {
      return error.divisor;
    }
    ring->scale(b.data(), a.data(), 1);
    ring->add_multiple(b.data(), ring->one(), ring->one(), 1);
    CHECK(ring->is_zero(b.data()));
    return Words{};
  };
  m.resize(n.size());
  CHECK(divisor_of(m) == m);
  CHECK(divisor_of({d})[0] == d);
  for (int turn = 0; turn < 200; ++turn) {
    Words words(1 + random_bits() % n.size());
    for (u64& word : words) word = random_bits() >> (turn % 2 ? random_bits() % 64 : 0);
    if (words.size() == n.size()) words.back() %= n.back();
    if (words[0]) divisor_of(words);
  }
}

}  // namespace

int main() {
  for (const Loops* const* variant = available_loops(); *variant; ++variant) {
    const Loops& loops = **variant;
    // Each width's greatest and least prime, and those whose folding constant is about the worst.
    for (const u64 p : Words{2, 3, 251, 257, 26209, 32003, 32749, 32771, 43691, 65521, 65537,
                             1717986917, 2147483647, 2147483659, 4294967291, 4294967311,
                             (u64{1} << 61) - 1, (u64{1} << 63) + 29, ~u64{0} - 58}) {
      context = std::string(loops.name) + ", p = " + std::to_string(p);
      Subject{*make_field({p}, {}, loops), {{p}}}.run();
      if (p > 2 && p < 1 << 17) Subject{*make_field({p}, {}, loops), {{p}}}.all_multiples();
    }
    const Words primes{2147483647, 2147483629, 1717986917, 1073741827, 2147483587, 65537, 3, 32003};
    context = std::string(loops.name) + ", eight primes";
    Subject{ResidueRing(primes.data(), loops), {primes}}.run();
    for (const auto& [k, modulus] :
         {std::pair{2u, 3u}, {8, 27}, {63, 3}, {64, 27}, {65, 262145}, {128, 135}}) {
      context = std::string(loops.name) + ", GF(2^" + std::to_string(k) + ")";
      Words lower(k);
      for (unsigned i = 0; i < k && i < 32; ++i) lower[i] = modulus >> i & 1;
      Subject{*make_field({2}, lower, loops), {{}, k, modulus}}.run();
    }
    context = std::string(loops.name) + ", composite moduli";
    for (const u64 d : Words{2, 3, 64, 251, 65537, (u64{1} << 61) - 1, u64{1} << 63}) {
      for (const u64 m : Words{3, 5, 101, 32003}) composite(d, {m}, loops);
      for (const size_t size : {1, 2, 3, 9}) {
        Words m(size);
        for (u64& word : m) word = random_bits() | 1;
        composite(d, m, loops);
        composite(d, Words(size, ~u64{0}), loops);
      }
    }
    std::printf("%s\n", loops.name);
  }
  return report();
}
