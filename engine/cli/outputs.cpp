#include "engine/cli/outputs.hpp"

#include <algorithm>

#include "engine/cli/terminal.hpp"
#include "engine/output/csv.hpp"
#include "engine/output/files.hpp"
#include "engine/output/result_file.hpp"
#include "engine/output/svg.hpp"
#include "instances/error.hpp"
#include "instances/job/words.hpp"

namespace snug {

Flag output_flag(std::string help) { return {"--output", "FILE", std::move(help), kRepeated, "Output", "-o"}; }

Flags result_file_flags() { return {output_flag("Write .json, .csv or .svg; may be repeated")}; }

void check_outputs(const Arguments& arguments, const std::vector<std::string>& extensions) {
  std::vector<std::string> inputs = arguments.inputs;
  inputs.push_back(arguments.text("--model").value_or(""));
  for (const std::string& path : arguments.all("--output")) {
    const std::string extension = extension_of(path);
    if (std::ranges::count(extensions, extension) == 0) {
      const bool planned = extension == ".pdf" || extension == ".dxf";
      refuse("{}: {}; use {}", path, planned ? extension + " is not supported yet" : "the extension is not known",
             joined(extensions, ", "));
    }
    check_writable(path, inputs);
  }
  for (const std::string& path : arguments.all("--trace")) check_writable(path, inputs);
}

void check_result_outputs(const Arguments& arguments) { check_outputs(arguments, {".json", ".csv", ".svg"}); }

void write_outputs(const Arguments& arguments, const Result& result) {
  for (const std::string& path : arguments.all("--output")) {
    const std::string extension = extension_of(path);
    if (extension != ".json" && !result.has_layout()) {
      tell(fmt::format("Did not write {}: there is no layout.\n", path));
      continue;
    }
    write_file(path, extension == ".json"  ? result_json(result)
                     : extension == ".csv" ? result_csv(result)
                                           : result_svg(result));
    if (!arguments.has("--json")) tell(fmt::format("Wrote {}\n", path));
  }
}

}  // namespace snug
