#include "engine/lab/output/texts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "engine/lab/report/listings.hpp"
#include "engine/output/escapes.hpp"
#include "engine/output/summary.hpp"
#include "instances/job/words.hpp"

namespace snug::lab {
namespace {

constexpr int kLineWidth = 100;

std::vector<Table> tables_of(const Study& study, std::vector<Table> duels) {
  std::vector<Table> tables = variant_tables(study);
  std::ranges::move(duels, std::back_inserter(tables));
  std::ranges::move(failure_tables(study), std::back_inserter(tables));
  return tables;
}

std::string one_line(std::string_view text) { return replaced(printable(text), "\n", " "); }

int width_of(std::string_view text) {
  return static_cast<int>(std::ranges::count_if(text, [](unsigned char byte) { return (byte & 0xC0) != 0x80; }));
}

std::string paragraph(std::string_view text) {
  std::string lines;
  int width = 0;
  for (const std::string_view word : split(text, ' ')) {
    if (width > 0) lines += width + width_of(word) < kLineWidth ? ' ' : '\n';
    width = (lines.ends_with('\n') ? 0 : width) + width_of(word) + 1;
    lines += word;
  }
  return text.empty() ? "" : lines + '\n';
}

/// The headings and then each line, as `spell` writes their cells, padded so that they stand in columns.
std::vector<std::vector<std::string>> aligned(const Table& table,
                                              const std::function<std::string(const Cell&)>& spell) {
  std::vector<std::vector<std::string>> lines(table.height() + 1);
  for (const Column& column : table.columns) {
    std::vector<std::string> texts{spell({column.heading})};
    for (const Cell& cell : column.cells) texts.push_back(spell(cell));
    const int width = width_of(std::ranges::max(texts, {}, width_of));
    for (int i = 0; i < size_of(texts); ++i) {
      const std::string padding(width - width_of(texts[i]), ' ');
      lines[i].push_back(column.words ? texts[i] + padding : padding + texts[i]);
    }
  }
  return lines;
}

std::string markdown_text(std::string_view text) {
  std::string safe;
  for (const char letter : one_line(text)) {
    if (std::string_view("\\`*_[]<>|&$~#").find(letter) != std::string_view::npos) safe += '\\';
    safe += letter;
  }
  return safe;
}

std::string latex_text(std::string_view text) {
  static const std::map<char, std::string_view> kSpelt{{'\\', "\\textbackslash{}"},
                                                       {'~', "\\textasciitilde{}"},
                                                       {'^', "\\textasciicircum{}"},
                                                       {'<', "\\textless{}"},
                                                       {'>', "\\textgreater{}"},
                                                       {'|', "\\textbar{}"},
                                                       {'[', "{[}"},
                                                       {'*', "{*}"}};
  std::string safe;
  bool quoted = false;
  for (const char letter : one_line(text)) {
    if (std::string_view("&%$#_{}").find(letter) != std::string_view::npos) safe += '\\';
    if (letter == '"') {
      safe += std::exchange(quoted, !quoted) ? "''" : "``";
    } else {
      safe += kSpelt.contains(letter) ? kSpelt.at(letter) : std::string_view(&letter, 1);
    }
  }
  return replaced(safe, "±", "$\\pm$");
}

std::string latex_table(const Table& table) {
  std::string text = fmt::format("\n\\begin{{table}}\n\\centering\\small\n\\caption{{{}. {}}}\n\\begin{{tabular}}{{",
                                 latex_text(table.title), latex_text(table.note));
  for (const Column& column : table.columns) text += column.words ? 'l' : 'r';
  text += "}\n\\toprule\n";
  const auto lines = aligned(table, [](const Cell& cell) {
    const std::string safe = cell.text.empty() ? "--" : latex_text(cell_text(cell));
    return cell.best ? "\\textbf{" + safe + "}" : safe;
  });
  for (const auto& line : lines)
    text += joined(line, " & ") + (&line == lines.data() ? " \\\\\n\\midrule\n" : " \\\\\n");
  return text + "\\bottomrule\n\\end{tabular}\n\\end{table}\n";
}

/// A spread gets a column of its own.
std::string csv_of(const Table& table) {
  std::vector<std::string> lines(table.height() + 1);
  for (const Column& column : table.columns) {
    const char* comma = &column == table.columns.data() ? "" : ",";
    const bool spread = std::ranges::any_of(column.cells, [](const Cell& cell) { return !cell.spread.empty(); });
    lines[0] += comma + csv_cell(column.key) + (spread ? "," + csv_cell(column.key + "_sd") : "");
    for (int i = 0; i < table.height(); ++i) {
      const Cell& cell = column.cells[i];
      lines[i + 1].append(comma).append(column.words ? csv_cell(cell.text) : cell.text);
      if (spread) lines[i + 1] += "," + cell.spread;
    }
  }
  return joined(lines, "\n") + '\n';
}

}  // namespace

std::string cell_text(const Cell& cell) {
  return cell.text.empty() ? "-" : cell.spread.empty() ? cell.text : cell.text + " ± " + cell.spread;
}

std::string terminal_report(const Study& study) {
  std::string text = study.title.empty() ? "" : one_line(study.title) + "\n\n";
  text += paragraph(one_line(joined(circumstances(study), " ")));
  for (const Table& table : tables_of(study, duel_tables(study, 6))) {
    text += '\n' + table.title + '\n';
    for (const auto& line : aligned(table, [](const Cell& cell) { return one_line(cell_text(cell)); })) {
      const std::string whole = "  " + joined(line, "  ");
      text += whole.substr(0, whole.find_last_not_of(' ') + 1) + '\n';
    }
    text += paragraph(one_line(table.note));
  }
  return text;
}

std::string markdown_report(const Study& study) {
  std::string text = study.title.empty() ? "" : "# " + markdown_text(study.title) + "\n\n";
  for (const std::string& fault : study.faults) text += "**Contradiction:** " + markdown_text(fault) + "\n\n";
  for (const std::string& line : circumstances(study)) text += markdown_text(line) + '\n';
  for (const Table& table : tables_of(study, duel_tables(study))) {
    text += "\n## " + table.title + "\n\n";
    auto lines = aligned(table, [](const Cell& cell) {
      return cell.best ? "**" + markdown_text(cell_text(cell)) + "**" : markdown_text(cell_text(cell));
    });
    std::vector<std::string> rule;
    rule.reserve(table.columns.size());
    for (const Column& column : table.columns) rule.emplace_back(column.words ? "---" : "--:");
    lines.insert(lines.begin() + 1, rule);
    for (const auto& line : lines) text += "| " + joined(line, " | ") + " |\n";
    if (!table.note.empty()) text += '\n' + markdown_text(table.note) + '\n';
  }
  return text;
}

std::string latex_report(const Study& study) {
  std::string text = "% Needs \\usepackage{booktabs}.\n";
  if (!study.title.empty()) text += "% " + latex_text(study.title) + '\n';
  for (const std::string& line : circumstances(study)) text += "% " + latex_text(line) + '\n';
  for (const std::string& fault : study.faults) text += "\n\\textbf{Contradiction:} " + latex_text(fault) + '\n';
  for (const Table& table : tables_of(study, duel_tables(study))) text += latex_table(table);
  return text;
}

std::string summary_csv(const Study& study) {
  Table all;
  for (Table& table : variant_tables(study))
    std::move(table.columns.begin() + (all.columns.empty() ? 0 : 1), table.columns.end(),
              std::back_inserter(all.columns));
  return csv_of(all);
}

std::string runs_csv(const Study& study) { return csv_of(run_table(study)); }

}  // namespace snug::lab
