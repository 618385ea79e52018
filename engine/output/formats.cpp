#include "engine/output/formats.hpp"

#include <array>

#include "engine/output/csv.hpp"
#include "engine/output/cutting/svg_cuts.hpp"
#include "engine/output/dxf.hpp"
#include "engine/output/print/imposition.hpp"
#include "engine/output/result_file.hpp"
#include "engine/output/svg.hpp"
#include "engine/output/ticket/ticket.hpp"
#include "instances/error.hpp"
#include "instances/job/words.hpp"

namespace snug {
namespace {

constexpr std::array<std::string_view, 6> kKinds{"json", "csv", "svg", "pdf", "dxf", "report"};

}  // namespace

std::optional<OutputKind> find_output_kind(std::string_view name) {
  const auto* found = std::ranges::find(kKinds, name);
  return found == kKinds.end() ? std::nullopt : std::optional(static_cast<OutputKind>(found - kKinds.begin()));
}

LongPages parse_long_pages(std::string_view name) {
  const std::vector<std::string> names{"user-unit", "plain", "split"};
  const auto found = std::ranges::find(names, name);
  if (found == names.end()) refuse("\"{}\" is not known{}", name, hint(name, names));
  return static_cast<LongPages>(found - names.begin());
}

Output result_output(const Result& result, OutputKind kind, const OutputOptions& options) {
  if (kind == OutputKind::Json) return {result_json(result)};
  if (!result.has_layout()) refuse("the result holds no layout");
  if (kind == OutputKind::Csv) return {result_csv(result)};
  if (result.job.bars && kind != OutputKind::Report) {
    if (kind != OutputKind::Svg) refuse("{}", kBarsHaveNoPages);
    return {svg_of_bars(result)};
  }
  if (kind == OutputKind::Svg) return svg_output(result, options);
  if (kind == OutputKind::Dxf) return dxf_output(result, options);
  return kind == OutputKind::Pdf ? imposed_pdf(result, options) : ticket_pdf(result);
}

}  // namespace snug
