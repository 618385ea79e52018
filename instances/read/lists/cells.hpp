#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "instances/job/decimal.hpp"

namespace snug {

bool is_yes(std::string_view cell);
bool is_no(std::string_view cell);
/// Refuses a cell that is neither.
bool parse_yes(std::string_view cell);

/// The sign that a cell such as `282,5` or `1.200,5` shows to be its decimal one. `1,500` shows none.
std::optional<char> decimal_mark_in(std::string_view cell);

/// The cell with a point for decimals and nothing between thousands. Refuses `1,500` if `decimal_mark` is not known.
std::string with_plain_numbers(std::string_view cell, std::optional<char> decimal_mark);

/// 10 for `1:10` or `1/10`. Refuses a bare number or a percentage, which could mean either way.
Decimal parse_scale(std::string_view cell);

/// `3` for `3x`, `x3` or `3 pcs`.
std::string_view without_counting_word(std::string_view cell);
bool is_counting_word(std::string_view word);

}  // namespace snug
