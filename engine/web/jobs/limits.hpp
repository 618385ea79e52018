#pragma once

#include <chrono>
#include <cstdint>

namespace snug::web {

struct Limits {
  int workers = 3;  // one for each slot of a comparison
  int queue = 16;
  int memory_megabytes = 4096;
  int upload_megabytes = 256;
  int disk_megabytes = 4096;
  int job_seconds = 3600;
  int keep_seconds = 24 * 3600;
};

constexpr std::uintmax_t kMegabyte = 1 << 20;

using Clock = std::chrono::steady_clock;

}  // namespace snug::web
