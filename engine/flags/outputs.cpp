#include "engine/flags/outputs.hpp"

#include <algorithm>
#include <filesystem>
#include <set>

#include "engine/flags/terminal.hpp"
#include "engine/output/cutting/offcuts.hpp"
#include "engine/output/files.hpp"
#include "engine/output/summary.hpp"
#include "instances/error.hpp"
#include "instances/job/artwork.hpp"
#include "instances/job/words.hpp"
#include "instances/read/artwork/seat.hpp"

namespace snug {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kNestNumber = "%d";

/// A flag that shapes output files, and the extensions of those.
struct PrintFlag {
  Flag flag;
  std::string_view extensions = ".pdf";
};

std::vector<PrintFlag> print_flags() {
  return {{{"--cut-lines", "", "Draw each item's edge in the PDF, in a spot ink"}},
          {{"--line-ink", "NAME", "The name of that ink, if it is not CutContour"}},
          {{"--crop-marks", "", "Put crop marks in the PDF, where there is room"}},
          {{"--registration-marks", "", "Put dots for a cutter's camera in the PDF, SVG and DXF"}, ".pdf|.svg|.dxf"},
          {{"--mark-distance", "LENGTH", "How far those lie from the artwork; 5 mm by default"}, ".pdf|.svg|.dxf"},
          {{"--labels", "", "Put each item's name beside it in the PDF, where there is room"}},
          {{"--long-pages", "WAY", "For a PDF page over 5,080 mm: user-unit (the default), plain or split"},
           ".pdf|.svg|.dxf"},
          {{"--dxf", "VERSION", "2000 (the default), or r12 with polylines only"}, ".dxf"}};
}

bool is_pdf(const std::string& path) { return extension_of(path) == ".pdf"; }

bool is_per_nest(const std::string& path) {
  return is_one_of(extension_of(path), ".pdf|.svg|.dxf") &&
         fs::path(path).filename().string().find(kNestNumber) != std::string::npos;
}

std::string with_number(std::string pattern, std::string_view number) {
  return pattern.replace(pattern.rfind(kNestNumber), kNestNumber.size(), number);
}

/// The files that are there already and have the pattern's name, with any number.
std::set<std::string> files_like(const std::string& pattern) {
  std::set<std::string> found;
  std::error_code error;
  const std::string own = fs::path(pattern).filename().string();
  const std::size_t start = own.rfind(kNestNumber);
  for (const auto& file : fs::directory_iterator(fs::absolute(pattern).parent_path(), error)) {
    const std::string name = file.path().filename().string();
    if (name.size() + 1 < own.size()) continue;
    const std::string number = name.substr(start, name.size() + kNestNumber.size() - own.size());
    if (number.find_first_not_of("0123456789") == std::string::npos && with_number(own, number) == name) {
      found.insert(with_number(pattern, number));
    }
  }
  return found;
}

void check_paths(const Arguments& arguments, std::vector<std::string> inputs) {
  inputs.insert(inputs.end(), arguments.inputs.begin(), arguments.inputs.end());
  inputs.push_back(arguments.text("--model").value_or(""));
  inputs.insert(inputs.end(), arguments.all("--stock").begin(), arguments.all("--stock").end());
  std::ranges::replace(inputs, std::string("-"), std::string("/dev/stdin"));
  std::vector<std::string> others;
  for (const std::string flag : {"--report", "--offcuts", "--trace", "--proof", "--output"}) {
    if (flag == "--proof" && arguments.command == "verify") continue;
    for (const std::string& path : arguments.all(flag)) {
      check_writable(path, inputs);
      for (const std::string& other : others) {
        if (same_destination(path, other)) refuse("{}: two outputs cannot share this file", path);
      }
      if (!is_per_nest(path)) continue;
      for (const std::string& earlier : files_like(path)) check_writable(earlier, inputs);
    }
    others.insert(others.end(), arguments.all(flag).begin(), arguments.all(flag).end());
  }
}

/// A job without a name goes by that of its first input, unless that is a saved result.
Result with_name(Result result, const Arguments& arguments) {
  const bool from_result = arguments.command == "render" && arguments.inputs.size() == 1;
  if (!result.job.name.empty() || arguments.inputs.empty() || from_result || arguments.inputs.front() == "-")
    return result;
  const fs::path input = fs::absolute(arguments.inputs.front()).lexically_normal();
  result.job.name = (input.has_filename() ? input.stem() : input.parent_path().filename()).string();
  return result;
}

/// Writes a result's files, and gives each warning once.
class Delivery {
 public:
  Delivery(const Arguments& arguments, const Result& result)
      : result_(result), options_(output_options(arguments)), quiet_(arguments.has("--json")) {}

  void write(const std::string& path, OutputKind kind) {
    if (kind != OutputKind::Json &&
        (!result_.has_layout() || ((kind == OutputKind::Pdf || is_per_nest(path)) && result_.plan.nests.empty()))) {
      tell(printable(fmt::format("Did not write {}: there is no layout.\n", path)));
    } else if (kind != OutputKind::Report && is_per_nest(path)) {
      write_each_nest(path, kind);
    } else {
      save(path, result_output(result_, kind, options_), "");
    }
  }

  void write_stock(const std::string& path) {
    if (!result_.has_layout()) return tell(printable(fmt::format("Did not write {}: there is no layout.\n", path)));
    save(path, {stock_json(result_)}, "");
  }

 private:
  void write_each_nest(const std::string& pattern, OutputKind kind) {
    std::set<std::string> stale = files_like(pattern);
    OutputOptions options = options_;
    for (int nest = 0; nest < size_of(result_.plan.nests); ++nest) {
      const std::string path = with_number(pattern, std::to_string(nest + 1));
      options.nest = nest;
      save(path, result_output(result_, kind, options), ": " + nest_title(result_, nest));
      stale.erase(path);
    }
    if (!stale.empty())
      warn("these files are from an earlier run, and no part of this one: " +
           joined({stale.begin(), stale.end()}, ", "));
  }

  void save(const std::string& path, const Output& output, const std::string& remark) {
    write_file(path, output.bytes);
    for (const std::string& warning : output.warnings) warn(warning);
    if (!quiet_) tell(printable(fmt::format("Wrote {}{}\n", path, remark)));
  }

  void warn(const std::string& warning) {
    if (told_.insert(warning).second) tell(printable(fmt::format("Warning: {}.\n", warning)));
  }

  const Result& result_;
  OutputOptions options_;
  bool quiet_;
  std::set<std::string> told_;
};

}  // namespace

Flag output_flag(std::string help) { return {"--output", "FILE", std::move(help), kRepeated, "Output", "-o"}; }

Flags result_file_flags() {
  Flags print;
  for (const PrintFlag& entry : print_flags()) print.push_back(entry.flag);
  return grouped("Output", {output_flag("Write .pdf, .dxf, .svg, .csv or .json; may be repeated. A %d in the name "
                                        "gives a file for each nest"),
                            {"--report", "FILE.pdf", "Write a job ticket on A4"},
                            {"--offcuts", "FILE.json", "Write the offcuts and the unused stock, for --stock"}}) +
         grouped("Printer and cutter", std::move(print));
}

OutputOptions output_options(const Arguments& arguments) {
  OutputOptions options{arguments.has("--cut-lines") || arguments.has("--line-ink"), arguments.has("--crop-marks"),
                        arguments.has("--registration-marks") || arguments.has("--mark-distance"),
                        arguments.has("--labels")};
  const auto take = [&](std::string_view flag, const auto& use) {
    if (const auto text = arguments.text(flag)) at_place(flag, [&] { use(*text); });
  };
  take("--long-pages", [&](const std::string& text) { options.long_pages = parse_long_pages(text); });
  take("--line-ink", [&](const std::string& text) {
    if (text.empty() || text.size() > 100 || is_one_of(text, "all|none|cyan|magenta|yellow|black"))
      refuse("\"{:.20}\" cannot name a spot ink", text);
    options.line_ink = text;
  });
  take("--mark-distance", [&](const std::string& text) {
    Measure& distance = options.mark_distance.emplace(parse_measure(text));
    checked_size(distance.amount);
    // A saved result keeps its own unit, whatever --unit says.
    if (const auto unit = arguments.text("--unit"); unit && !distance.unit) distance.unit = parse_unit(*unit);
  });
  take("--dxf", [&](const std::string& text) {
    if (!is_one_of(text, "2000|r2000|r12|12")) refuse("\"{}\" is neither 2000 nor r12", text);
    options.dxf_r12 = text.ends_with("12");
  });
  return options;
}

void check_outputs(const Arguments& arguments, const std::vector<std::string>& extensions) {
  for (const std::string& path : arguments.all("--output")) {
    if (std::ranges::count(extensions, extension_of(path)) == 0) {
      refuse("{}: the extension is not known; use {}", path, joined(extensions, ", "));
    }
  }
  check_paths(arguments, {});
}

void check_result_outputs(const Arguments& arguments) {
  output_options(arguments);
  for (const PrintFlag& entry : print_flags()) {
    const auto is_shaped = [&](const std::string& path) { return is_one_of(extension_of(path), entry.extensions); };
    if (!arguments.has(entry.flag.name) || std::ranges::any_of(arguments.all("--output"), is_shaped)) continue;
    refuse("{} is for {}", entry.flag.name,
           entry.extensions == ".dxf" ? "a DXF file; add -o FILE.dxf" : "the print-ready PDF; add -o FILE.pdf");
  }
  for (const std::string& path : arguments.all("--report")) {
    if (!is_pdf(path)) refuse("{}: a report is a PDF; end its name in .pdf", path);
  }
  for (const std::string& path : arguments.all("--offcuts")) {
    if (extension_of(path) != ".json") refuse("{}: the offcuts are a job file; end its name in .json", path);
  }
  check_outputs(arguments, {".pdf", ".dxf", ".svg", ".csv", ".json"});
}

void check_outputs_for(const Arguments& arguments, const Job& job, std::vector<std::string> files) {
  std::ranges::move(artwork_files(job), std::back_inserter(files));
  check_paths(arguments, std::move(files));
  if (arguments.has("--offcuts") && !job.items.empty() && !job.min_offcut)
    refuse("--offcuts needs the least size that is worth keeping; solve the job with --min-offcut WxH");
  for (const std::string& path : arguments.all("--output")) {
    if (job.bars && is_one_of(extension_of(path), ".pdf|.dxf")) refuse("{}: {}", path, kBarsHaveNoPages);
  }
  if (std::ranges::any_of(arguments.all("--output"), is_pdf)) check_artwork(job);
}

void write_outputs(const Arguments& arguments, const Result& result) {
  Delivery delivery(arguments, result);
  // The result comes first, so that the search is not lost if a later file fails.
  std::vector<std::string> paths = arguments.all("--output");
  std::ranges::stable_partition(paths, [](const std::string& path) { return extension_of(path) == ".json"; });
  for (const std::string& path : paths) {
    const auto kind = find_output_kind(replaced(extension_of(path), ".", ""));
    if (!kind) refuse("{}: the extension is not known", path);
    delivery.write(path, *kind);
  }
  for (const std::string& path : arguments.all("--offcuts")) delivery.write_stock(path);
  if (const auto path = arguments.text("--report"))
    Delivery(arguments, with_name(result, arguments)).write(*path, OutputKind::Report);
}

}  // namespace snug
