// Integer names and the errors that end a computation.
#pragma once

#include <cstddef>
#include <cstdint>

namespace ssg {

using std::size_t;
using u8 = std::uint8_t;
using u16 = std::uint16_t;
using u32 = std::uint32_t;
using u64 = std::uint64_t;
using i8 = std::int8_t;
using i16 = std::int16_t;
using i32 = std::int32_t;
using i64 = std::int64_t;
__extension__ using i128 = __int128;
__extension__ using u128 = unsigned __int128;

// No row, column or element.
inline constexpr u32 none = ~u32{0};

// Another thread of the same region failed.
struct Interrupted {};

// An exponent or a weighted degree outgrew its field in the packed monomial.
struct ExponentOverflow {};

// A bounded attempt used up its allowance of work.
struct OverBudget {};

}  // namespace ssg
