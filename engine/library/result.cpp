#include <charconv>
#include <cmath>
#include <utility>

#include "engine/library/inner.hpp"
#include "instances/read/files/folder.hpp"

namespace snug {
inline namespace v1 {
namespace {

std::optional<double> real(const std::optional<Decimal>& number) {
  if (!number) return std::nullopt;
  // Through its digits, so that 0.1 comes back as the double that it went in as.
  const std::string text = number->text();
  double nearest = 0;
  std::from_chars(text.data(), text.data() + text.size(), nearest);
  return nearest;
}

std::vector<Tally> named(const inner::Job& job, const std::vector<inner::Tally>& list) {
  std::vector<Tally> tallies;
  tallies.reserve(list.size());
  for (const inner::Tally tally : list) tallies.push_back({job.items[tally.item].id, tally.quantity});
  return tallies;
}

Status public_status(inner::Status status) {
  constexpr std::array kInner{inner::Status::Optimal, inner::Status::Feasible, inner::Status::Infeasible};
  // Status has these in the same order, and then Unknown.
  return static_cast<Status>(std::ranges::find(kInner, status) - kInner.begin());
}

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
  inner::Options asked = checked(options);
  asked.cost_of_rules = Access::asks_cost_of_rules(job);
  asked.compare_setups = Access::asks_compare_setups(job);
  std::mutex mutex;
  std::pair<std::optional<Decimal>, std::optional<Decimal>> told;
  if (options.progress) {
    asked.progress = [&](const inner::Progress& progress) {
      const std::scoped_lock lock(mutex);
      const std::pair news{progress.value, progress.bound};
      if (std::exchange(told, news) != news) options.progress({real(progress.value), real(progress.bound)});
    };
  }
  const Reading& reading = Access::reading(job);
  const auto solved = [&] {
    inner::Job spaced = reading.job;
    keep_room_for_overhangs(spaced);
    return solve(spaced, command, asked);
  };
  return Access::wrapped(guarded(solved), reading.files);
}

std::optional<std::string> fault_of(const Result& result, std::optional<inner::Job> job,
                                    const std::string* certificate = nullptr) {
  if (!result.has_layout() && (certificate == nullptr || result.status() != Status::Infeasible))
    return "the result holds no layout";
  try {
    const inner::Result own = read_result(Json::parse(result.json()), std::move(job));
    if (std::string fault = own.has_layout() ? find_fault(own) : ""; !fault.empty()) return fault;
    return certificate != nullptr ? certificate_fault(own, *certificate) : std::nullopt;
  } catch (const StrangeLayout& strange) {
    return strange.what();
  } catch (const InputError& error) {
    throw Error(error.what());
  }
}

}  // namespace

Result::Result(std::shared_ptr<const Data> data) : data_(std::move(data)) {}

Result Result::from_json(const std::string& text) {
  return Access::wrapped(guarded([&] { return read_result(Json::parse(decoded_text(text))); }), {});
}

Status Result::status() const { return public_status(data_->result.status); }
bool Result::has_layout() const { return data_->result.has_layout(); }
std::optional<double> Result::value() const { return real(data_->result.value); }
std::optional<double> Result::bound() const { return real(data_->result.bound); }
std::optional<double> Result::total() const { return real(data_->result.total); }
std::optional<double> Result::total_bound() const { return real(data_->result.total_bound); }
std::vector<Tally> Result::extra() const { return named(data_->result.job, data_->result.extra); }
double Result::coverage() const { return data_->result.coverage; }
std::vector<Tally> Result::unplaced() const { return named(data_->result.job, data_->result.unplaced); }
std::string Result::reason() const { return data_->result.reason; }
std::vector<Tally> Result::conflict() const { return named(data_->result.job, data_->result.conflict); }
std::vector<int> Result::conflict_rules() const { return data_->result.conflict_rules; }
std::string Result::summary() const { return snug::summary(data_->result); }
std::string Result::json() const { return result_json(data_->result); }

std::vector<Nest> Result::nests() const {
  const inner::Job& job = data_->result.job;
  std::vector<Nest> nests;
  for (const PlannedNest& planned : data_->result.plan.nests) {
    Nest& nest = nests.emplace_back(Nest{job.media[planned.medium].id, *real(planned.length), planned.repeat, {}});
    for (const PlacedItem& placed : planned.placements)
      nest.placements.push_back({job.items[placed.item].id, *real(placed.x), *real(placed.y), 1.0 * placed.rotation});
  }
  return nests;
}

std::vector<RuleCost> Result::cost_of_rules() const {
  std::vector<RuleCost> costs;
  for (const auto& cost : data_->result.cost_of_rules)
    costs.push_back({cost.rule, *real(cost.least), *real(cost.most)});
  return costs;
}

std::vector<SetupTrade> Result::trade() const {
  const inner::Result& result = data_->result;
  std::vector<SetupTrade> rows;
  rows.reserve(result.trade.size());
  for (const auto& row : result.trade) {
    rows.push_back(
        {row.setups, public_status(row.status), real(row.value), real(row.bound), real(total_of(result, row))});
  }
  return rows;
}

std::string Result::render(const std::string& kind) const {
  const std::optional<OutputKind> known = find_output_kind(kind);
  if (!known) throw Error(fmt::format("\"{}\" is none of json, csv, svg, pdf, dxf and report", kind));
  if (known != OutputKind::Json) {
    if (!has_layout()) throw Error("there is no layout to draw");
    if (const std::string fault = find_fault(data_->result); !fault.empty())
      throw Error("the layout is invalid: " + fault);
  }
  return guarded([&] { return result_output(data_->result, *known).bytes; });
}

void Result::save(const std::string& path) const { save_sparing(path, {}); }

void Result::save_sparing(const std::string& path, const std::vector<std::string>& files) const {
  std::vector<std::string> inputs = data_->inputs;
  for (const std::string& file : artwork_files(data_->result.job)) inputs.push_back(file);
  const std::string extension = extension_of(path);
  guarded([&] {
    check_writable(path, inputs);
    // This comes second, as to look into a pipe would block.
    if (!is_own_output(path)) check_writable(path, files);
    write_file(path, render(extension.empty() ? "" : extension.substr(1)));
  });
}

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

std::string version() { return inner::version(); }

}  // namespace v1
}  // namespace snug
