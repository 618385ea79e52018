#include <cmath>
#include <utility>

#include "engine/library/inner.hpp"

namespace snug {
inline namespace v1 {
namespace {

inner::Options checked(const Options& options) {
  for (const std::optional<double>& amount : {options.seconds, options.effort}) {
    if (amount && (std::isnan(*amount) || *amount <= 0 || *amount > 1e9))
      throw Error("seconds and effort must be above 0 and at most 10^9");
  }
  if (options.threads < 0 || options.threads > 256) throw Error("threads must be from 0 to 256");
  inner::Options asked{options.method, options.encoding, {options.settings.begin(), options.settings.end()},
                       options.effort, options.seconds,  options.threads,
                       options.seed};
  asked.interrupt = options.cancel;
  return asked;
}

Result answer(const Job& job, Command command, const Options& options) {
  const auto& given = Access::inside(job);
  inner::Options asked = checked(options);
  asked.cost_of_rules = given.cost_of_rules;
  asked.compare_setups = given.compare_setups;
  asked.statistics = given.statistics;
  std::mutex mutex;
  std::pair<std::optional<Decimal>, std::optional<Decimal>> told;
  if (options.progress) {
    asked.progress = [&](const inner::Progress& progress) {
      const std::scoped_lock lock(mutex);
      const std::pair news{progress.value, progress.bound};
      if (std::exchange(told, news) != news) options.progress({real(progress.value), real(progress.bound)});
    };
  }
  Arguments arguments{std::string(name_of(command))};
  if (given.bleed_chosen) arguments.values["--bleed"] = {given.reading.job.bleed.text()};
  if (given.cost_of_rules) arguments.values["--cost-of-rules"] = {""};
  // The caller chose the unit, and needs no note on it.
  arguments.values["--unit"] = {std::string(name_of(given.reading.job.unit))};
  return guarded([&] {
    inner::Job whole = given.reading.job;
    validate(whole);
    std::vector<std::string> notes = complete_job(arguments, whole);
    return Access::wrapped(solve(whole, command, asked), given.reading.files, std::move(notes));
  });
}

/// The job in the terms in which it was solved. The result's numbers are in its own unit.
inner::Job as_solved(inner::Job job, const inner::Job& solved, bool for_certificate) {
  job = converted(std::move(job), solved.unit);
  if (!job.duplex) job.duplex = solved.duplex;
  if (for_certificate) job.margin = margins_on_both_sides(job);
  return job;
}

std::optional<std::string> fault_of(const Result& result, std::optional<inner::Job> job,
                                    const std::string* certificate = nullptr) {
  if (!result.has_layout() && (certificate == nullptr || result.status() != Status::Infeasible))
    return "the result holds no layout";
  try {
    if (job) job = as_solved(std::move(*job), Access::inside(result).job, certificate != nullptr);
    // Writing a result works out its offcuts, which only a valid layout has.
    inner::Result plain = Access::inside(result);
    plain.job.min_offcut.reset();
    const inner::Result own = read_result(Json::parse(result_json(plain)), std::move(job));
    if (std::string fault = own.has_layout() ? find_fault(own) : ""; !fault.empty()) return fault;
    return certificate != nullptr ? certificate_fault(own, *certificate) : std::nullopt;
  } catch (const StrangeLayout& strange) {
    return strange.what();
  } catch (const InputError& error) {
    throw Error(error.what());
  }
}

}  // namespace

Result pack(const Job& job, const Options& options) { return answer(job, Command::Pack, options); }
Result fit(const Job& job, const Options& options) { return answer(job, Command::Fit, options); }
Result fill(const Job& job, const Options& options) { return answer(job, Command::Fill, options); }
Result strips(const Job& job, const Options& options) { return answer(job, Command::Strips, options); }

std::optional<std::string> verify(const Result& result) { return fault_of(result, std::nullopt); }
std::optional<std::string> verify(const Job& job, const Result& result) {
  return fault_of(result, Access::reading(job).job);
}

std::optional<std::string> verify(const Job& job, const Result& result, const std::string& certificate) {
  return fault_of(result, Access::reading(job).job, &certificate);
}

Certificate certify(const Result& result, const Options& options) {
  inner::Certificate made = guarded([&] { return snug::certify(Access::inside(result), checked(options)); });
  return {std::move(made.text), std::move(made.why_not)};
}

std::string describe_methods() { return methods_json(); }
std::string version() { return inner::version(); }

}  // namespace v1
}  // namespace snug
