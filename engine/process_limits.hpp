#pragma once

#include <sys/resource.h>

#include <algorithm>

namespace snug {

inline void lower_limit(int resource, rlim_t most) {
  rlimit limit{};
  getrlimit(resource, &limit);
  limit.rlim_cur = std::min(limit.rlim_cur, most);
  setrlimit(resource, &limit);
}

/// For a child process: an allocation beyond this fails, and a crash leaves no core file.
inline void confine_to([[maybe_unused]] rlim_t megabytes) {
  lower_limit(RLIMIT_CORE, 0);
  // The sanitizers' shadow memory is beyond any cap.
#if !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
  lower_limit(RLIMIT_DATA, megabytes << 20);
#endif
}

}  // namespace snug
