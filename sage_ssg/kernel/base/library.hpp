// Functions of a library that the host has loaded.
#pragma once

#include <dlfcn.h>

#include <stdexcept>
#include <string>

namespace ssg {

struct Library {
  void* handle;  // from dlopen
  const char* name;

  template <class Function>
  void bind(Function*& function, const std::string& symbol) const {
    function = reinterpret_cast<Function*>(dlsym(handle, symbol.c_str()));
    if (!function) throw std::runtime_error(name + (" does not export " + symbol));
  }
};

}  // namespace ssg
