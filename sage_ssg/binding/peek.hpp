// Reads memory at an address that may be none.
#pragma once

#include <unistd.h>

#include <optional>
#include <stdexcept>

namespace ssg {

// The bytes pass through a pipe: the system refuses a bad address, where a load would crash.
class Peek {
 public:
  Peek() {
    if (pipe(ends_)) throw std::runtime_error("the process can open no more files");
  }
  Peek(const Peek&) = delete;
  ~Peek() { close(ends_[0]), close(ends_[1]); }

  template <class T>
  std::optional<T> at(const void* address) const {
    T value;
    const ssize_t length = write(ends_[1], address, sizeof value);
    if (length <= 0 || read(ends_[0], &value, size_t(length)) != ssize_t{sizeof value}) return {};
    return value;
  }

 private:
  int ends_[2];
};

}  // namespace ssg
