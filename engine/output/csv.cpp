#include "engine/output/csv.hpp"

#include <fmt/core.h>

#include "instances/job/words.hpp"

namespace snug {
namespace {

/// A leading apostrophe keeps a spreadsheet from running the text as a formula.
std::string cell(std::string text) {
  const auto first = text.find_first_not_of(' ');
  if (first != std::string::npos && std::string_view("=+-@\t\r\n").find(text[first]) != std::string_view::npos)
    text = fmt::format("'{}", text);
  return text.find_first_of(",;\"\t\r\n") == std::string::npos ? text : '"' + replaced(text, "\"", "\"\"") + '"';
}

}  // namespace

std::string result_csv(const Result& result) {
  std::string text = "nest,repeat,item,x,y,width,height,rotation,unit\n";
  for (int index = 0; index < size_of(result.plan.nests); ++index) {
    const PlannedNest& nest = result.plan.nests[index];
    for (const PlacedItem& placed : nest.placements) {
      const Item& item = result.job.items[placed.item];
      text +=
          fmt::format("{},{},{},{},{},{},{},{},{}\n", index + 1, nest.repeat, cell(item.id), placed.x.text(),
                      placed.y.text(), (placed.turned() ? item.height : item.width).text(),
                      (placed.turned() ? item.width : item.height).text(), placed.rotation, name_of(result.job.unit));
    }
  }
  return text;
}

}  // namespace snug
