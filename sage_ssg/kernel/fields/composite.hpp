// The integers modulo any N, treated as a field for as long as every pivot is a unit.
#pragma once

#include "fields/fields.hpp"

namespace ssg {

// N is at least 2, lowest word first, and its highest word is not zero. Outside the kernel an
// element has as many words as N. Field::negated_inverse throws NotAUnit.
std::unique_ptr<Field> make_integers_modulo(const std::vector<u64>& n, const Loops& loops);

}  // namespace ssg
