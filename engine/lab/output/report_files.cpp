#include "engine/lab/output/report_files.hpp"

#include <filesystem>

#include "engine/lab/output/page.hpp"
#include "engine/lab/output/plots.hpp"
#include "engine/lab/output/texts.hpp"
#include "engine/output/files.hpp"
#include "instances/error.hpp"
#include "instances/job/words.hpp"

namespace snug::lab {
namespace {

namespace fs = std::filesystem;

template <Chart (*plot)(const Study&)>
std::string drawn(const Study& study) {
  return chart_svg(plot(study));
}

std::string all_rows(const Study& study) {
  std::string text;
  for (const Row& row : study.rows) text += row_json(row);
  return text;
}

struct ReportKind {
  std::string_view ending;  // of a file's name
  std::string_view in_folder;
  std::string (*write)(const Study&);
};

constexpr std::array<ReportKind, 10> kKinds{{{".html", "report.html", html_report},
                                             {".md", "report.md", markdown_report},
                                             {".tex", "report.tex", latex_report},
                                             {"runs.csv", "runs.csv", runs_csv},
                                             {".csv", "report.csv", summary_csv},
                                             {"cactus.svg", "cactus.svg", drawn<cactus_plot>},
                                             {"scatter.svg", "scatter.svg", drawn<scatter_plot>},
                                             {"convergence.svg", "convergence.svg", drawn<convergence_plot>},
                                             {"coverage.svg", "coverage.svg", drawn<coverage_plot>},
                                             {".jsonl", "", all_rows}}};

const ReportKind& kind_of(const std::string& path) {
  std::vector<std::string> endings;
  for (const ReportKind& kind : kKinds) {
    if (lowered(path).ends_with(kind.ending)) return kind;
    endings.emplace_back(kind.ending);
  }
  refuse("{}: the name must end in {}, or in / for a folder of them all", path, joined(endings, ", "));
}

}  // namespace

std::vector<std::string> report_files(const std::vector<std::string>& outputs, const std::vector<std::string>& inputs) {
  std::vector<std::string> paths;
  for (const std::string& output : outputs) {
    std::error_code error;
    if (!output.ends_with('/') && !fs::is_directory(output, error)) {
      kind_of(paths.emplace_back(output));
      continue;
    }
    fs::create_directories(output, error);
    if (error) refuse("{}: cannot be made: {}", output, error.message());
    for (const ReportKind& kind : kKinds) {
      if (!kind.in_folder.empty()) paths.push_back((fs::path(output) / kind.in_folder).string());
    }
  }
  for (const std::string& path : paths) check_writable(path, inputs);
  return paths;
}

std::string report_for(const std::string& path, const Study& study) { return kind_of(path).write(study); }

}  // namespace snug::lab
