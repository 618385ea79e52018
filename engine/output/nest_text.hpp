#pragma once

#include "engine/result.hpp"
#include "engine/solve/reasons.hpp"

namespace snug {

/// A, B, ..., Z, AA, ...
std::string strip_name(int index);
/// A strip's height, and the place of the cut below it, which runs along the middle of the gap. Among outlines they are
/// rounded to what can be measured.
Decimal shown_height(const Result& result, int strip);
Decimal shown_cut_below(const Result& result, const StripUse& use);
/// With its first letter in upper case.
std::string capitalised(std::string_view word);
/// The lengths that are cut off a bar, and what is left.
std::string bar_text(const Job& job, const PlannedNest& nest);
/// `Sheet 2, print 3 times`, `Nest 1, 1619 mm long`.
std::string nest_title(const Result& result, int index);
/// The summary's lines about what is on each nest, and how it is cut. For `strips` they start with the strips.
std::string nest_lines(const Result& result);

}  // namespace snug
