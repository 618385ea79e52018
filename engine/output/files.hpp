#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace snug {

/// In lower case, with its dot.
std::string extension_of(const std::string& path);

/// Whether writing one would replace the other. Neither need exist yet.
bool same_destination(const std::string& a, const std::string& b);

/// Refuses, before any work is done, a path that cannot be written or that is one of the inputs.
void check_writable(const std::string& path, const std::vector<std::string>& inputs);

/// To an open file. On failure, `errno` says why.
bool write_whole(int file, std::string_view text);

/// Writes the file whole, or leaves what was there.
void write_file(const std::string& path, std::string_view content);

}  // namespace snug
