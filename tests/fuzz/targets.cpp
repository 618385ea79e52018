#include "fuzz/targets.hpp"

#include <filesystem>
#include <fstream>
#include <set>

#include "engine/checker/checker.hpp"
#include "engine/cli/batch.hpp"
#include "engine/flags/job_flags.hpp"
#include "engine/flags/rule_flags.hpp"
#include "engine/lab/plan/experiment.hpp"
#include "engine/lab/plan/lists.hpp"
#include "engine/output/formats.hpp"
#include "engine/output/result_file.hpp"
#include "engine/output/summary.hpp"
#include "engine/solve/exchange.hpp"
#include "engine/verify/verify.hpp"
#include "engine/web/worker/sent_job.hpp"
#include "instances/job/rule_terms.hpp"
#include "instances/job/words.hpp"
#include "instances/read/artwork/artwork.hpp"
#include "instances/read/artwork/cut_contour.hpp"
#include "instances/read/artwork/images/image.hpp"
#include "instances/read/input.hpp"
#include "instances/read/job_file.hpp"
#include "instances/read/lists/columns.hpp"
#include "instances/read/text_file.hpp"
#include "support/artwork.hpp"
#include "support/claims.hpp"
#include "support/cutting.hpp"
#include "support/jobs.hpp"
#include "support/scratch.hpp"
#include "support/zipped.hpp"

namespace snug {
namespace {

bool succeeds(const std::function<void()>& step) {
  try {
    step();
    return true;
  } catch (const InputError&) {
    return false;
  } catch (const StrangeLayout&) {
    return false;
  }
}

/// What was read must survive being saved.
bool reads(std::string_view bytes, ReadOptions options = {}) {
  options.upload_folder = source_path("instances/examples");
  Job job;
  if (!succeeds([&] { job = read_content(bytes, options).job; })) return false;
  const std::string saved = text_of(job);
  if (text_of(job_of(saved)) != saved) throw std::logic_error("the job changes when it is saved: " + saved);
  return true;
}

bool plain(std::string_view bytes) { return reads(bytes); }

bool benchmark(std::string_view bytes) { return reads(bytes) || reads(bytes, {.format = "strip-hw"}); }

/// Each line is a part's name, a blank and its XML. No mutation of a zip file itself would pass its checksums.
bool workbook(std::string_view bytes) {
  std::map<std::string, std::string> parts;
  for (const std::string_view line : split(bytes, '\n')) {
    const std::size_t blank = line.find(' ');
    if (blank != std::string_view::npos) parts[std::string(line.substr(0, blank))] = line.substr(blank + 1);
  }
  return reads(zipped(parts, false), {.pick = bytes.size() % 2 == 0 ? "all" : ""});
}

void check_and_draw(const Json& json) {
  const Result result = read_result(json);
  if (!result.has_layout() || !find_fault(result).empty()) return;
  summary(result);
  for (const OutputKind kind : {OutputKind::Json, OutputKind::Csv, OutputKind::Svg, OutputKind::Dxf})
    result_output(result, kind);
}

bool job_or_result(std::string_view bytes) {
  Json json;
  if (!succeeds([&] { json = Json::parse(bytes); })) return false;
  if (bytes.find("snug-result") != std::string_view::npos) return succeeds([&] { check_and_draw(json); });
  const bool as_request = succeeds([&] {
    const Json request = Json::parse(fmt::format(R"({{"typed": {}, "job": {}}})", bytes.size() % 2 == 0, bytes));
    web::cell_faults(request);
    validate(web::job_of(request));
  });
  return reads(bytes) || as_request;
}

/// What is no file is taken for the drawing commands of a PDF's page.
bool artwork(std::string_view bytes) {
  std::string file(bytes);
  if (!artwork_kind(bytes)) {
    const std::string form = sample::stream_object("/Subtype/Form /BBox[0 0 99 99] /Matrix[2 0 0 2 3 1]",
                                                   "0 0 m 10 0 l 0 8 l s 1 1 2 2 re S");
    file = sample::pdf_file({sample::marked_page({.more = file}, "/XObject<</Die 3 0 R>>")}, {form});
  }
  return succeeds([&] {
    for (ArtworkPage& page : measure_artwork(file)) {
      page.cut = find_cut_contour(page, {}, page.notes);
      artwork_item({"file", 1}, page, Unit::Inch, {.dpi = 300});
    }
    if (artwork_kind(file) != ArtworkKind::Pdf) read_images(file, ReadDepth::Samples);
  });
}

/// A flag and its value on each line.
void apply_flags(std::string_view text) {
  Arguments arguments;
  for (const std::string_view line : split(text, '\n')) {
    const std::size_t blank = std::min(line.find(' '), line.size());
    arguments.values[std::string(line.substr(0, blank))].emplace_back(trimmed(line.substr(blank)));
  }
  if (const auto columns = arguments.text("--columns")) parse_column_choices(*columns);
  lab::listed_values(arguments.all("--seed"));
  Job job;
  apply_job_flags(arguments, job);
  apply_rule_flags(arguments, job);
  validate(job, Command::Fill);
}

void read_experiment(std::string_view text) {
  static const Scratch kScratch;
  std::ofstream(kScratch.path("experiment.json")) << text;
  lab::Variants variants;
  for (const Arguments& grid : lab::design_from({.inputs = {kScratch.path("experiment.json")}}).grids)
    lab::add_variants(grid, variants);
}

/// Flags, an experiment, a row of its results, or a solver's answer.
bool settings(std::string_view bytes) {
  static const Job kJob = job_of(R"({"media": [{"kind": "sheet", "width": 3, "height": 2}],
                                     "items": [{"width": 1, "height": 2}, {"width": 2, "height": 2}]})");
  return succeeds([&] {
    if (bytes.starts_with("--")) {
      apply_flags(bytes);
    } else if (bytes.find("snug-experiment") != std::string_view::npos) {
      read_experiment(bytes);
    } else if (bytes.starts_with('{')) {
      lab::RowReader().read(bytes);
    } else {
      decode(kJob, {.encoding = bytes.starts_with("sat") ? "difference" : "order"}, bytes);
    }
  });
}

/// A term that is read must be decided for any layout without overflow, and must say the same in another unit.
bool smt_term(std::string_view bytes) {
  static const Job kJob =
      job_of(R"({"media": [{"kind": "roll", "width": 6}], "items": [{"id": "a", "width": 2, "height": 4},
      {"id": "b", "width": 2, "height": 2, "quantity": 3}, {"id": "c\"é", "width": 4, "height": 6, "quantity": 7}]})");
  Job job = kJob;
  const std::string& text = job.rules.emplace_back(Rule{.kind = RuleKind::Smt, .term = std::string(bytes)}).term;
  RuleTerm term;
  if (!succeeds([&] { term = parse_term(text); })) return false;
  Random random(bytes.size());
  std::vector<CopyFacts> facts(term.copies.size());
  for (CopyFacts& copy : facts) {
    const auto length = [&] {
      return random.next() % 2 == 0 ? kLongestInTerm : static_cast<Length>(random.next() % 4) * 500'000;
    };
    copy = {{length(), length(), length(), length(), 90, kUnboundedCount, 1, 1}};
  }
  const bool holds = term.holds(facts);
  for (CopyFacts& copy : facts) {
    for (Count& length : std::span(copy.values).first(4)) length /= 10;
  }
  succeeds([&] {
    if (parse_term(converted_term(text, Unit::Millimetre, Unit::Centimetre)).holds(facts) != holds)
      throw std::logic_error("the term changes with the unit");
  });
  succeeds([&] { encode(job, {Command::Pack}, FormulaFormat::SmtLib); });
  return true;
}

/// The first line is a comment with the seed of a tiny job. Whatever the checker accepts, brute force must confirm.
bool certificate(std::string_view bytes) {
  constexpr Count kFuzzSteps = 20'000'000;
  checker::Words words(bytes.substr(std::min<std::size_t>(1, bytes.size())));
  Job job;
  checker::Claim claim;
  const bool accepted = succeeds([&] {
    Random random(words.number(0, 1'000'000));
    words.next();
    claim.command = parse_command(words.next());
    if (!words.take("impossible")) claim.bound = words.decimal();
    if (claim.command == Command::Strips) refuse("brute force knows no strips");
    job = constrained_job(random, claim.command, Constraint::Mixture);
    checker::check(job, claim, bytes, checker::Meter(kFuzzSteps));
  });
  if (accepted && !is_true(claim, constrained_brute_force(job, claim.command)))
    throw std::logic_error("a false claim was accepted");
  return accepted;
}

/// Whatever a line holds, it gets one line of JSON for an answer, and a job that is refused is no failure.
bool batch(std::string_view bytes) {
  static const Scratch kFolder;
  kFolder.write("jobs.jsonl", std::string(bytes));
  const Arguments arguments{"fit", {kFolder.path("jobs.jsonl")}, {{"--effort", {"1"}}, {"--threads", {"1"}}}};
  const std::atomic<bool> never = false;
  Exit exit = Exit::BadInput;
  Count last = 0;
  succeeds([&] {
    exit = answer_batch(arguments, never, [&](std::string_view answer) {
      Json json;
      const bool whole = answer.find('\n') == answer.size() - 1 && succeeds([&] { json = Json::parse(answer); });
      if (!whole) throw std::logic_error("an answer is broken");
      const Count line = std::stoll(json.at("line").text());
      if (line <= std::exchange(last, line)) throw std::logic_error("an answer is out of order");
    });
  });
  if (exit == Exit::Failure) throw std::logic_error("a line made the program fail");
  return exit == Exit::Success;
}

std::vector<std::string> artwork_seeds() {
  using namespace sample;
  const Pixels small{.width = 12, .height = 8, .orientation = 6};
  return {jpeg_file({.pixels = small, .exif_dpi = 300}),
          jpeg_file({.pixels = small, .cmyk = true, .progressive = true}),
          png_file({.pixels = {.width = 12, .height = 8}, .palette = true, .keyed = true}),
          png_file({.pixels = {.width = 12, .height = 8}, .bits = 16, .alpha = true, .interlaced = true}),
          tiff_file(
              {{.pixels = small, .alpha = true, .planar = true}, {.pixels = small, .model = Tiff::Bilevel, .bits = 1}}),
          tiff_file({{.pixels = small, .model = Tiff::Cmyk, .tiled = true}}),
          tiff_file({{.pixels = small, .model = Tiff::Palette}}),
          tiff_file({{.pixels = small, .model = Tiff::Lab, .bits = 16}}),
          pdf_file({marked_page({.bleed = 3, .rotate = 90, .user_unit = 2, .origin = 40})})};
}

}  // namespace

std::vector<std::string> FuzzTarget::inputs() const {
  const std::map<std::string, std::string> more{{"job", "tests/formats/1"}, {"settings", "instances/experiments"}};
  std::set<std::filesystem::path> files;
  for (const auto& file : std::filesystem::directory_iterator(source_path("tests/fuzz/inputs/" + name)))
    files.insert(file);
  if (more.contains(name)) {
    for (const auto& file : std::filesystem::directory_iterator(source_path(more.at(name)))) files.insert(file);
  }
  std::vector<std::string> all = name == "artwork" ? artwork_seeds() : std::vector<std::string>();
  for (const std::filesystem::path& file : files) all.push_back(read_bytes(file));
  return all;
}

const std::vector<FuzzTarget>& fuzz_targets() {
  static const std::vector<FuzzTarget> kTargets{
      {"cut_list", plain},          {"workbook", workbook}, {"job", job_or_result},
      {"benchmark", benchmark},     {"svg", plain},         {"dxf", plain},
      {"artwork", artwork},         {"settings", settings}, {"term", smt_term},
      {"certificate", certificate}, {"batch", batch}};
  return kTargets;
}

}  // namespace snug
