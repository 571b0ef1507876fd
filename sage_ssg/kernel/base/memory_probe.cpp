#include "base/memory_probe.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <new>
#include <string>
#include <vector>

namespace ssg {
namespace {

// The limits are read again whenever this much has been asked for. Reading them costs a hundredth
// of what it costs to touch so many new pages.
constexpr size_t bytes_between_readings = size_t{8} << 20;

// Making Sage's polynomials from so many bytes takes a hundred times as long as a probe.
constexpr size_t bytes_between_probes = size_t{1} << 19;

// What a probe leaves over, for the requests before the next one and for raising the error.
constexpr size_t spare_bytes = 2 * bytes_between_readings;

// No limit. It is above all real sizes, and a few times it still fit 63 bits.
constexpr i64 unlimited = i64{1} << 60;

// The contents of a file, after a line break. Only that if the file cannot be read.
std::string text_of(const std::string& path) {
  char text[8192] = {'\n'};
  const int file = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (file < 0) return text;
  const ssize_t length = read(file, text + 1, sizeof text - 1);
  close(file);
  return {text, 1 + size_t(std::max<ssize_t>(length, 0))};
}

// The number that follows `key` at the start of a line, or `otherwise`.
i64 number_in(const std::string& text, const std::string& key, i64 otherwise) {
  const size_t line = text.find('\n' + key);
  if (line == text.npos) return otherwise;
  const char* const first = text.c_str() + line + 1 + key.size();
  char* end;
  const i64 number = std::strtoll(first, &end, 10);
  return end == first ? otherwise : std::clamp<i64>(number, 0, unlimited);
}

// What one version of control groups calls its files, and the page cache in memory.stat.
struct Version {
  const char *controller, *mount;
  const char *limit, *usage, *swap_limit, *swap_usage;
  const char* cache[2];
  bool swap_includes_memory;
};

constexpr Version versions[] = {
    {":memory:",
     "/sys/fs/cgroup/memory",
     "/memory.limit_in_bytes",
     "/memory.usage_in_bytes",
     "/memory.memsw.limit_in_bytes",
     "/memory.memsw.usage_in_bytes",
     {"total_active_file ", "total_inactive_file "},
     true},
    {"\n0::",
     "/sys/fs/cgroup",
     "/memory.max",
     "/memory.current",
     "/memory.swap.max",
     "/memory.swap.current",
     {"active_file ", "inactive_file "},
     false},
};

struct Group {
  const Version* version;
  std::string root, folder;

  i64 number(const char* file, i64 otherwise) const {
    return number_in(text_of(folder + file), "", otherwise);
  }

  // Whether the group can take so many more bytes, if it drops its page cache and swaps.
  bool has_room(i64 bytes) const {
    const i64 unused = number(version->limit, unlimited) - number(version->usage, 0);
    if (unused >= bytes) return true;
    const std::string statistics = text_of(folder + "/memory.stat");
    i64 cache = 0;
    for (const char* key : version->cache) cache += number_in(statistics, key, 0);
    i64 swap = number(version->swap_limit, unlimited) - number(version->swap_usage, 0);
    if (version->swap_includes_memory) swap -= unused;
    const i64 free_swap = number_in(text_of(root + "/proc/meminfo"), "SwapFree:", 0);
    return unused + cache + std::clamp<i64>(swap / 1024, 0, free_swap) * 1024 >= bytes;
  }
};

// The groups with a limit, from the process's own up to the top. A container often sees its own
// group at the top, whatever its path is said to be. The tests let SAGE_SSG_ROOT stand for "/".
std::vector<Group> limited_groups() {
  const char* const given = std::getenv("SAGE_SSG_ROOT");
  const std::string root = given ? given : "", lines = text_of(root + "/proc/self/cgroup");
  std::vector<Group> groups;
  for (const Version& version : versions) {
    const size_t line = lines.find(version.controller);
    if (line == lines.npos) continue;
    const size_t first = line + std::string(version.controller).size();
    std::string path = lines.substr(first, lines.find('\n', first) - first);
    if (!path.ends_with('/')) path += '/';
    for (size_t slash; (slash = path.rfind('/')) != path.npos;) {
      path.resize(slash);
      const Group group{&version, root, root + version.mount + path};
      if (group.number(version.limit, unlimited) < unlimited) groups.push_back(group);
    }
  }
  return groups;
}

}  // namespace

void require_memory_in_container(size_t bytes) {
  static std::atomic<size_t> asked{0};  // since the last reading
  if (asked.fetch_add(bytes, std::memory_order_relaxed) + bytes < bytes_between_readings) return;
  asked.store(0, std::memory_order_relaxed);
  static const std::vector<Group> groups = limited_groups();
  const i64 wanted = i64(std::min<size_t>(bytes, unlimited) + spare_bytes);
  for (const Group& group : groups)
    if (!group.has_room(wanted)) throw std::bad_alloc();
}

void require_memory_in_steps(size_t bytes) {
  static std::atomic<size_t> asked{0};  // since the last probe
  if (asked.fetch_add(bytes, std::memory_order_relaxed) + bytes < bytes_between_probes) return;
  require_memory(asked.exchange(0, std::memory_order_relaxed));
}

void require_memory(size_t bytes) {
  require_memory_in_container(bytes);
  bytes += spare_bytes;
  void* const probe = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANON, -1, 0);
  if (probe == MAP_FAILED) throw std::bad_alloc();
  munmap(probe, bytes);
}

}  // namespace ssg
