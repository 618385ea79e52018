#pragma once

#include <map>
#include <string>

namespace snug {

/// A zip file with these names and contents.
std::string zipped(const std::map<std::string, std::string>& parts, bool deflated = true);

}  // namespace snug
