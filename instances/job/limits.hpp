#pragma once

namespace snug {

constexpr int kMostItems = 2'000'000;
constexpr int kMostMedia = 1000;
constexpr int kMostDefects = 1000;

}  // namespace snug
