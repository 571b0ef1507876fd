// The speed of the bare multiply-add loop: full lanes, full batches, and data in the cache.
// Prints the instruction set, the prime, and 10^9 multiply-adds a second.
#include <cstdio>
#include <numeric>

#include "fields/fields.hpp"

using namespace ssg;

static double rate(const Field& field, u64 p) {
  constexpr size_t n = 1024;
  const unsigned lanes = field.max_lanes;
  std::vector<u64> words(max_batch * n);
  for (size_t i = 0; i < words.size(); ++i) words[i] = (i * 0x9E3779B97F4A7C15 >> 1) % p;
  Buffer values = field.row(words.size());
  field.read(values.data(), words.data(), words.size());
  Slice rows[max_batch];
  for (unsigned i = 0; i < max_batch; ++i) rows[i] = {values.data(), i * n};
  std::vector<u32> columns(n);
  std::iota(columns.begin(), columns.end(), 0);
  AlignedBuffer cells(n * lanes * field.sum_bits / 8);

  double least = 1;
  for (int repeat = 0; repeat < 2000; ++repeat) {
    const Clock::time_point start = Clock::now();
    field.multiply_add(cells.data(), lanes, columns.data(), n, rows, max_batch, values.data());
    least = std::min(least, std::chrono::duration<double>(Clock::now() - start).count());
  }
  return double(n * lanes * max_batch) / least / 1e9;
}

int main() {
  for (const Loops* const* loops = available_loops(); *loops; ++loops)
    for (const u64 p : {u64{251}, u64{32003}, u64{2147483647}, (u64{1} << 61) - 1})
      std::printf("%s %llu %.1f\n", (*loops)->name, static_cast<unsigned long long>(p),
                  rate(*make_field({p}, {}, **loops), p));
}
