#pragma once

#include "engine/flags/arguments.hpp"
#include "engine/web/jobs/limits.hpp"

namespace snug::web {

constexpr int kDefaultPort = 7684;

/// Runs the server where the flags say, until a signal ends it.
Exit serve_http(const Arguments& arguments, const Limits& limits);

}  // namespace snug::web
