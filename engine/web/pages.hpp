#pragma once

#include <span>
#include <string_view>

namespace snug::web {

struct Page {
  std::string_view path, content;
};

/// The files of engine/web/pages, and of instances/examples under `examples/`. embed.cmake writes the definition.
std::span<const Page> pages();

}  // namespace snug::web
