#pragma once

#include <array>
#include <string>
#include <string_view>

#include "engine/web/jobs/limits.hpp"

namespace snug::web {

/// The files that can be had of a result.
constexpr std::array<std::string_view, 7> kOutputs{"result.json", "result.txt", "result.csv", "result.svg",
                                                   "result.pdf",  "result.dxf", "report.pdf"};

/// Further files, which not every result has.
constexpr std::array<std::string_view, 3> kExtras{"offcuts.json", "certificate.txt", "picture.png"};

/// What this server can do: its limits, outputs, options, generators and examples.
std::string about_json(const Limits& limits);

}  // namespace snug::web
