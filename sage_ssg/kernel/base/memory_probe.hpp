// Asks whether the system has memory left, where taking too much would end the process.
//
// GMP and Singular abort if an allocation fails. In a container no allocation fails: the system
// kills the process once it touches more pages than its control group may have.
#pragma once

#include "base/types.hpp"

namespace ssg {

// Throws std::bad_alloc unless the process can have so many more bytes, and some to spare. Call it
// before the larger demands of GMP and Singular. It costs two system calls.
void require_memory(size_t bytes);

// The same for one of many small demands. A probe leaves enough over for those before the next.
void require_memory_in_steps(size_t bytes);

// The same for the limits of control groups alone, which suffices for an allocation that can fail.
// It mostly costs one addition.
void require_memory_in_container(size_t bytes);

}  // namespace ssg
