#include "encodings/formula/memory.hpp"

#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>

namespace snug {
namespace {

constexpr std::size_t kHeadroom = 32 << 20;

/// Of the machine, or of the container that the process is in.
std::size_t installed_memory() {
  std::size_t bytes = static_cast<std::size_t>(sysconf(_SC_PHYS_PAGES)) * sysconf(_SC_PAGESIZE);
  for (const char* path : {"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"}) {
    if (std::size_t cap = 0; std::ifstream(path) >> cap) bytes = std::min(bytes, cap);
  }
  return bytes;
}

bool is_capped(int resource) {
  rlimit limit{};
  return getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
}

bool can_map(std::size_t bytes) {
  void* block = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  return block != MAP_FAILED && munmap(block, bytes) == 0;
}

}  // namespace

bool memory_is_short(std::size_t held) {
  static const std::size_t kInstalled = installed_memory();
  if (held > kInstalled / 2) return true;
  // Z3's tables grow by half at a time.
  return (is_capped(RLIMIT_AS) || is_capped(RLIMIT_DATA)) && !can_map(kHeadroom + held / 2);
}

}  // namespace snug
