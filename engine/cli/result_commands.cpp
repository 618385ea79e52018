#include <filesystem>
#include <set>

#include "engine/certify/certify.hpp"
#include "engine/cli/commands.hpp"
#include "engine/flags/inputs.hpp"
#include "engine/flags/outputs.hpp"
#include "engine/flags/terminal.hpp"
#include "engine/output/result_file.hpp"
#include "engine/output/summary.hpp"
#include "engine/verify/verify.hpp"
#include "instances/error.hpp"
#include "instances/job/artwork.hpp"
#include "instances/job/orders.hpp"
#include "instances/job/sides.hpp"
#include "instances/read/input.hpp"
#include "instances/read/job_file.hpp"
#include "instances/read/rule_file.hpp"
#include "instances/read/text_file.hpp"

namespace snug {
namespace {

/// A certificate is about these terms, so whoever checks it must see them.
void tell_borrowed_terms(const std::string& path, Job job) {
  job.items.clear();
  job.rules.clear();
  JsonWriter out;
  write_job(out, job);
  print(printable(fmt::format("{} names no media, so all but its items and rules is taken from the result: {}\n", path,
                              with_single_blanks(out.finish()))));
}

/// A layout is as valid without the backs, or with the sheet turned the other way, so the verifier would not object.
void check_same_sides(const Job& given, const Job& solved) {
  std::set<std::string> two_sided;
  for (const Item& item : solved.items) {
    if (has_back(item)) two_sided.insert(item.id);
  }
  for (const Item& item : given.items) {
    if (!has_back(item) && two_sided.contains(item.id))
      refuse("\"{}\" has a back here, but none in the job; give the result alone, or the same --duplex", item.id);
  }
  if (given.duplex && solved.duplex && given.duplex != solved.duplex) {
    refuse("its sheets turn {}, but the job says {}; say which with --duplex", name_of(*solved.duplex),
           name_of(*given.duplex));
  }
}

/// The sheet turns as the flag says, or else the job, or else the result. A wrong guess would spoil every back.
void settle_turning_edge(const Arguments& arguments, const Json& saved, Job& job) {
  const Json* own = saved.find("job") != nullptr ? saved.at("job").find("duplex") : nullptr;
  if (own != nullptr && arguments.command == "render" && arguments.inputs.size() == 2) {
    Job solved = read_job(saved.at("job"));
    if (arguments.has("--duplex")) solved.duplex.reset();
    check_same_sides(job, solved);
  }
  if (!job.duplex && own != nullptr) job.duplex = parse_turning_edge(own->string());
  if (const auto edge = read_options(arguments).duplex) {
    if (!turning_edge_of(job)) refuse("no item has a back; solve the job again with --duplex");
    job.duplex = edge;
  }
  // A certificate is about the job as it was solved.
  if (arguments.has("--proof")) job.margin = margins_on_both_sides(job);
}

Result saved_result(const Arguments& arguments) {
  const std::string& path = arguments.inputs.back();
  const Json json = at_place(path, [&] { return Json::parse(decoded_text(read_bytes(path))); });
  const auto unit = at_place(path, [&] {
    return json.find("unit") != nullptr ? std::optional(parse_unit(json.at("unit").string())) : std::nullopt;
  });
  std::optional<Job> job;
  if (arguments.inputs.size() == 2) {
    ReadOptions options = read_options(arguments);
    if (unit && !options.unit_given) options.unit = *unit;
    Reading reading = read_inputs({arguments.inputs.front()}, options);
    check_outputs_for(arguments, {}, std::move(reading.files));
    job = std::move(reading.job);
    if (unit) job = converted(std::move(*job), *unit);
    // A cut list names no media or spacings, so those are the result's own.
    if (job->media.empty() && json.find("job") != nullptr) {
      Job own = at_place(path, [&] { return read_job(json.at("job")); });
      if (arguments.has("--proof")) tell_borrowed_terms(arguments.inputs.front(), own);
      own.items = std::move(job->items);
      add_missing_rules(own.rules, job->rules);
      job = std::move(own);
    }
  }
  Result result = at_place(path, [&] { return read_result(json, std::move(job)); });
  at_place(path, [&] { settle_turning_edge(arguments, json, result.job); });
  locate_artwork(result.job, std::filesystem::path(path).parent_path().string(), {});
  return result;
}

Exit invalid(const std::string& fault) {
  print(printable("Invalid: " + fault + ".\n"));
  return Exit::Impossible;
}

/// Runs `step` on a saved result, unless its layout has a fault.
Exit with_checked_result(const Arguments& arguments, const std::function<Exit(const Result&)>& step) {
  std::optional<Result> result;
  try {
    result = saved_result(arguments);
  } catch (const StrangeLayout& strange) {
    return invalid(strange.what());
  }
  const std::string fault = result->has_layout() ? find_fault(*result) : "";
  return fault.empty() ? step(*result) : invalid(fault);
}

Exit run_render(const Arguments& arguments) {
  if (!arguments.has("--output") && !arguments.has("--report") && !arguments.has("--offcuts"))
    refuse("render needs -o FILE, --report FILE.pdf or --offcuts FILE.json");
  check_result_outputs(arguments);
  return with_checked_result(arguments, [&](const Result& result) {
    if (!result.has_layout()) refuse("{}: the result holds no layout", arguments.inputs.back());
    check_outputs_for(arguments, result.job, {});
    write_outputs(arguments, result);
    return Exit::Success;
  });
}

Exit run_verify(const Arguments& arguments) {
  const auto path = arguments.text("--proof");
  return with_checked_result(arguments, [&](const Result& result) {
    const bool checkable_refusal = path && result.status == Status::Infeasible;
    if (!result.has_layout() && !checkable_refusal)
      refuse("{}: the result holds no layout{}", arguments.inputs.back(),
             result.status == Status::Infeasible ? "; its \"no\" can be checked with --proof FILE" : "");
    if (path) {
      const std::string certificate = at_place(*path, [&] { return decoded_text(read_bytes(*path)); });
      if (const auto fault = certificate_fault(result, certificate))
        return invalid(fmt::format("{} does not prove that {}: {}", *path, claim_text(result), *fault));
    }
    print(printable(
        fmt::format("Valid. The result says: {}\n{}", headline(result), trust_lines(result, path.has_value()))));
    return Exit::Success;
  });
}

}  // namespace

std::vector<Subcommand> result_commands() {
  const Inputs saved{"[JOB] RESULT", "The result, after its job if it is to be checked against that", 1, 2};
  return {{"verify", "Check a saved result", "result.json", saved,
           input_flags() +
               grouped("Input", {{"--proof", "FILE", "Check the bound or the \"no\" too, by this certificate"}}),
           run_verify},
          {"render", "Draw or impose a saved result", "result.json -o nests.pdf", saved,
           input_flags() + result_file_flags(), run_render}};
}

}  // namespace snug
