#pragma once

#include "engine/result.hpp"

namespace snug {

enum class OutputKind : std::uint8_t { Json, Csv, Svg, Pdf, Dxf, Report };

/// Knows `json`, `csv`, `svg`, `pdf`, `dxf` and `report`.
std::optional<OutputKind> find_output_kind(std::string_view name);

/// The longest side, in millimetres, of a page that every reader takes: 200 inches.
constexpr double kLongestPage = 5080;

/// What becomes of a nest that is longer than that.
enum class LongPages : std::uint8_t { UserUnit, Plain, Split };
/// Knows `user-unit`, `plain` and `split`, and refuses anything else.
LongPages parse_long_pages(std::string_view name);

/// These shape the print-ready PDF and the cutter's files.
struct OutputOptions {
  bool cut_lines = false, crop_marks = false, registration_marks = false, labels = false;
  LongPages long_pages = LongPages::UserUnit;
  std::optional<int> nest;  // only this one, by its index
  std::string line_ink = "CutContour";
  std::optional<Measure> mark_distance;  // from the artwork to the registration marks; without a unit, in the job's
  bool dxf_r12 = false;
};

constexpr std::string_view kBarsHaveNoPages =
    "bars have no print-ready PDF and no DXF; use --report FILE.pdf or -o FILE.svg";

struct Output {
  std::string bytes;
  std::vector<std::string> warnings;  // sentences, such as that a file lacks bleed
};

/// All but JSON need a layout. `Pdf` opens the files that the items' artwork names, and refuses one that is missing,
/// damaged or not of its item's size.
Output result_output(const Result& result, OutputKind kind, const OutputOptions& options = {});

}  // namespace snug
