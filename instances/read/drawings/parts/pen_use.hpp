#pragma once

#include "instances/job/linework.hpp"
#include "instances/read/reading.hpp"

namespace snug {

/// What is known of a pen before its lines are looked at, from the least sure to cut to the most.
enum class PenUse : std::uint8_t {
  Omit,
  Mark,     // it draws no outline and no hole
  Shallow,  // it may draw an outline, but no hole, as a kiss cut does
  Unknown,  // it draws a hole in an outline of its own
  Cut,      // by its name
  Through,  // by the user's word
};

/// By the name of a layer or an ink. Words such as `outline` say nothing where they may name a drawn line.
PenUse use_by_name(std::string_view name, bool of_fine_lines = true);
/// Whether the name is one of those by which a RIP knows a cutter's lines, such as `CutContour` or `Thru-cut`.
bool is_cutter_ink(std::string_view name);
/// `CutContour` for `cut contour 2` too.
bool is_cut_contour(std::string_view name);

/// Such as `dimensions` or `construction`.
bool names_drafting_aid(std::string_view name);

/// Whether the numbers in the names of two layers differ as those of `CUT_6MM` and `CUT_18MM` do.
bool may_tell_other_depth(const std::string& inner, const std::string& outer);
/// Such as `HOLES` or `inner cut`.
bool names_holes(std::string_view name);
/// Such as `0` or `Layer 1`.
bool names_nothing(std::string_view name);

enum class StockName : std::uint8_t { No, Maybe, Yes };
StockName names_stock(std::string_view name);

/// Whether one of the user's words names the pen's layer, ink, line type or colour. It may end in `*`.
bool is_chosen(const Pen& pen, const std::vector<std::string>& words);
/// Nothing if the user names the pen nowhere.
std::optional<PenUse> chosen_use(const Pen& pen, const PenChoices& choices);

/// As in `layer "SCORE" (#0000ff)`.
std::string pen_name(const Pen& pen);

}  // namespace snug
