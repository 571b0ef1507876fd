// Checks of what the comments promise. Only the kernel's test builds carry them out.
#pragma once

#include <cstdio>
#include <cstdlib>

#ifdef SSG_CHECK_INVARIANTS
#define SSG_INVARIANT(...) \
  ((__VA_ARGS__)           \
       ? void()            \
       : (std::fprintf(stderr, "%s:%d: %s\n", __FILE__, __LINE__, #__VA_ARGS__), std::abort()))
#else
#define SSG_INVARIANT(...) void(sizeof(bool(__VA_ARGS__)))
#endif
