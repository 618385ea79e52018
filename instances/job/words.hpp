#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace snug {

std::string_view trimmed(std::string_view text);
/// Lowers ASCII letters only.
std::string lowered(std::string_view text);
std::string replaced(std::string text, std::string_view from, std::string_view to);
std::vector<std::string_view> split(std::string_view text, char separator);
std::string joined(const std::vector<std::string>& words, std::string_view separator);
/// Whether `text`, in any case, is one of `words`, which are in lower case and parted by `|`.
bool is_one_of(std::string_view text, std::string_view words);
/// `1 sheet`, `2 sheets`.
std::string counted(std::int64_t count, std::string_view noun);

/// `; did you mean "width"?` if one of `known` is a slip away from `word`, and otherwise the list of them.
std::string hint(std::string_view word, const std::vector<std::string>& known);

}  // namespace snug
