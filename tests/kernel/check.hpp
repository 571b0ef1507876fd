// The one assertion of the kernel's tests.
#pragma once

#include <cstdio>
#include <cstdlib>
#include <string>

// Names the case under test in a failure's message.
inline std::string context;
inline unsigned long checks_made = 0;

inline void check(bool holds, const char* claim, int line) {
  ++checks_made;
  if (holds) return;
  std::fprintf(stderr, "line %d, %s: %s is false\n", line, context.c_str(), claim);
  std::exit(1);
}

#define CHECK(...) check(bool(__VA_ARGS__), #__VA_ARGS__, __LINE__)

inline int report() {
  std::printf("%lu checks hold\n", checks_made);
  return checks_made == 0;
}
