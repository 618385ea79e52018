#include "engine/lab/output/page.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/lab/output/plots.hpp"
#include "engine/lab/output/texts.hpp"
#include "engine/lab/report/listings.hpp"
#include "engine/output/escapes.hpp"
#include "instances/job/words.hpp"

namespace snug::lab {
namespace {

constexpr std::string_view kStyle = R"(
body { font: 15px/1.45 system-ui, sans-serif; color: #222; background: #fff; max-width: 1160px; margin: 2em auto;
       padding: 0 1em }
h1 { font-size: 1.6em; margin-bottom: .3em }
h2 { font-size: 1.15em; margin: 1.6em 0 .4em }
p { max-width: 58em; margin: .4em 0 }
.note, figcaption { color: #555; font-size: .87em }
.fault { background: #fde7e4; border-left: 5px solid #b3261e; padding: .6em 1em }
.wide { overflow-x: auto }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; border-bottom: 1.5px solid #222 }
th, td { padding: .25em .8em; text-align: right }
td { white-space: nowrap }
th { border-top: 1.5px solid #222; border-bottom: 1px solid #222; font-weight: 600; vertical-align: bottom }
tbody tr:nth-child(even) { background: #f5f6f7 }
.words { text-align: left; white-space: normal }
.plots { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 480px), 1fr)); gap: 1.5em;
         margin-top: 2em }
figure { margin: 0; break-inside: avoid }
svg { max-width: 100%; height: auto }
svg:has(g:hover) g:not(:hover) { opacity: .15 }
summary { cursor: pointer; font-weight: 600; font-size: 1.15em; margin: 1.4em 0 .4em }
)";

std::string table_body(const Table& table) {
  const auto kind = [](const Column& column) { return column.words ? " class=\"words\"" : ""; };
  std::string text = "<div class=\"wide\"><table>\n<thead><tr>";
  for (const Column& column : table.columns)
    text += fmt::format("<th{}>{}</th>", kind(column), xml_escaped(column.heading));
  text += "</tr></thead>\n<tbody>\n";
  for (int line = 0; line < table.height(); ++line) {
    text += "<tr>";
    for (const Column& column : table.columns) {
      const std::string safe = xml_escaped(cell_text(column.cells[line]));
      text += fmt::format("<td{}>{}</td>", kind(column), column.cells[line].best ? "<b>" + safe + "</b>" : safe);
    }
    text += "</tr>\n";
  }
  return text + fmt::format("</tbody></table></div>\n<p class=\"note\">{}</p>\n", xml_escaped(table.note));
}

std::string sections(const std::vector<Table>& tables) {
  std::string text;
  for (const Table& table : tables) text += fmt::format("<h2>{}</h2>\n{}", table.title, table_body(table));
  return text;
}

std::string folded(const std::vector<Table>& tables) {
  std::string text;
  for (const Table& table : tables)
    text += fmt::format("<details><summary>{}</summary>\n{}</details>\n", table.title, table_body(table));
  return text;
}

Table settings_table(const Study& study) {
  Table table{"Settings", "", {{"Variant", "", {}, true}, {"Method", "", {}, true}, {"Parameters", "", {}, true}}};
  for (const Contender& contender : study.contenders) {
    const Variant& variant = *contender.variant;
    std::vector<std::string> words;
    if (variant.encoding != "auto") words.push_back("encoding=" + variant.encoding);
    for (const auto& [key, value] : variant.parameters) words.push_back(fmt::format("{}={}", key, value));
    table.columns[0].cells.push_back({contender.label});
    table.columns[1].cells.push_back({variant.solver.empty() ? variant.method : variant.solver});
    table.columns[2].cells.push_back({joined(words, ", ")});
  }
  return table;
}

std::string figures(const Study& study) {
  std::string text = "<div class=\"plots\">\n";
  for (const auto plot : {cactus_plot, scatter_plot, convergence_plot, coverage_plot}) {
    const Chart chart = plot(study);
    if (std::ranges::all_of(chart.series, [](const Series& series) { return series.dots.empty(); })) continue;
    text += fmt::format("<figure>{}<figcaption>{}</figcaption></figure>\n", chart_svg(chart), xml_escaped(chart.note));
  }
  return text + "</div>\n";
}

}  // namespace

std::string html_report(const Study& study) {
  std::string text = fmt::format(
      "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
      "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
      "<title>{0}</title>\n<style>{1}</style>\n</head>\n<body>\n<h1>{0}</h1>\n",
      xml_escaped(study.title.empty() ? "An experiment with Snug" : study.title), kStyle);
  for (const std::string& fault : study.faults)
    text += fmt::format("<p class=\"fault\"><b>Contradiction:</b> {}</p>\n", xml_escaped(fault));
  text += fmt::format("<p>{}</p>\n", xml_escaped(joined(circumstances(study), " ")));
  const std::vector<Table> tables = variant_tables(study);
  const auto readings = tables.begin() + std::min(size_of(tables), 2);
  return text + sections({tables.begin(), readings}) + sections(failure_tables(study)) + figures(study) +
         sections(duel_tables(study)) + sections({readings, tables.end()}) + folded(instance_tables(study)) +
         folded({settings_table(study)}) + "</body>\n</html>\n";
}

}  // namespace snug::lab
