// Proves that rows reduce to zero over the rationals, by lifting the quotients of their division.
//
// The bound of heights.hpp grows with the longest chain of reducers, but the true quotients are
// mostly short. Once they are lifted, a row less its quotients times the reducers is a sum of known
// numbers. It is zero if it vanishes modulo primes whose product exceeds its size.
#pragma once

#include <deque>
#include <span>

#include "matrix/lanes.hpp"
#include "rational/heights.hpp"
#include "rational/reconstruction.hpp"

namespace ssg {

class QuotientTest {
 public:
  // The rows must outlive the test.
  QuotientTest(const Gmp& gmp, const Loops& loops, const ExactRows& rows)
      : gmp_(gmp), loops_(loops), rows_(rows) {}

  // For how many of its first rows it proves the claim. It gives up where so many batches of plain
  // checks would cost little more. It makes big integers.
  size_t proved_rows(const Claim& claim, size_t plain_batches);

 private:
  // Of some neighbouring rows of a matrix: the quotients that are not zero.
  struct Group {
    Vec<u64> places;  // each names a reducer and a row
    Images quotients;
  };

  bool divide(const Claim& claim, size_t first_row, std::span<Group> groups, size_t batches);
  bool divide_in(size_t batch, const Claim& claim, size_t first_row, std::span<Group> groups,
                 std::optional<Lanes>& kept);
  bool are_short(const Group& group, Integer& denominator, size_t spare);

  const Gmp& gmp_;
  const Loops& loops_;
  const ExactRows& rows_;
  const Domain domain_{};
  Vec<std::unique_ptr<Residues>> batches_;
  std::deque<std::optional<Lanes>> lanes_;          // by thread, for the present claim
  Vec<std::map<const ExactRow*, Buffer>> images_;   // by batch
  std::map<size_t, Reconstructor> reconstructors_;  // by the number of the first batches
};

}  // namespace ssg
