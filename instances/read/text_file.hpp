#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace snug {

constexpr std::size_t kLargestFile = std::size_t{1} << 30;

/// The bytes of a file, or of standard input for `-`. Reading may stop once there are `enough`.
std::string read_bytes(const std::string& path, std::size_t enough = std::string::npos);

/// Nothing if the bytes are not valid in `encoding`, which is a name that iconv knows.
std::optional<std::string> to_utf8(std::string_view bytes, const char* encoding);
bool is_utf8(std::string_view bytes);

/// UTF-8 without a byte order mark and with `\n` line ends, from UTF-8, UTF-16, UTF-32 or Windows-1252.
std::string decoded_text(std::string_view bytes);

}  // namespace snug
