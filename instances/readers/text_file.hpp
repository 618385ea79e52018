#pragma once

#include <string>
#include <string_view>

namespace snug {

/// The bytes of a file, or of standard input for `-`.
std::string read_bytes(const std::string& path);

/// UTF-8 without a byte order mark and with `\n` line ends, from UTF-8, UTF-16, UTF-32 or Windows-1252.
std::string decoded_text(std::string_view bytes);

}  // namespace snug
