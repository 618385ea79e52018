#include <filesystem>

#include "engine/library/inner.hpp"

namespace snug {
inline namespace v1 {
namespace {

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

JobEdit public_edit(const inner::JobEdit& edit) {
  JobEdit shown{edit.field, {}, edit.item, edit.medium, edit.rule};
  if (const auto* on = std::get_if<bool>(&edit.value)) shown.value = *on;
  if (const auto* number = std::get_if<Decimal>(&edit.value)) shown.value = real(*number);
  if (const auto* word = std::get_if<std::string>(&edit.value)) shown.value = *word;
  return shown;
}

}  // namespace

Result::Result(std::shared_ptr<const Data> data) : data_(std::move(data)) {}

Result Result::from_json(const std::string& text) {
  return Access::wrapped(guarded([&] { return read_result(Json::parse(decoded_text(text))); }));
}

Result Result::read(const std::string& path) {
  const auto opened = [&] {
    inner::Result result = read_result(Json::parse(decoded_text(read_bytes(path))));
    locate_artwork(result.job, std::filesystem::path(path).parent_path().string(), {});
    return result;
  };
  return Access::wrapped(guarded([&] { return at_place(path, opened); }), {}, {}, full_path(path));
}

Job Result::job() const {
  Job job;
  Access::reading(job) = {.job = data_->result.job, .files = data_->inputs};
  // The job was solved without that bleed, so its own was chosen.
  Access::inside(job).bleed_chosen = !items_short_of_bleed(data_->result.job).empty();
  return job;
}

Stopped Result::stopped() const {
  using Inner = inner::Stopped;
  // Stopped has these in the same order.
  constexpr std::array kInner{Inner::Proved, Inner::Done, Inner::Effort, Inner::Time, Inner::Interrupt, Inner::Memory};
  static_assert(kInner.size() == kStoppedNames.size());
  return static_cast<Stopped>(std::ranges::find(kInner, data_->result.stopped) - kInner.begin());
}

const std::vector<std::string>& Result::notes() const { return data_->notes; }
std::string Result::command() const { return std::string(name_of(data_->result.command)); }
std::string Result::unit() const { return std::string(name_of(data_->result.job.unit)); }
std::string Result::method() const { return data_->result.method; }
std::string Result::found_by() const { return data_->result.found_by; }
std::string Result::bound_by() const { return data_->result.bound_by; }
std::string Result::total_bound_by() const { return data_->result.total_bound_by; }
std::string Result::objective() const { return std::string(value() ? data_->result.objective_name() : ""); }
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

std::vector<Remedy> Result::remedies() const {
  std::vector<Remedy> remedies;
  remedies.reserve(data_->result.remedies.size());
  for (const auto& remedy : data_->result.remedies) {
    Remedy& shown = remedies.emplace_back(Remedy{remedy.text, {}});
    std::ranges::transform(remedy.edits, std::back_inserter(shown.edits), public_edit);
  }
  return remedies;
}

std::vector<RuleCost> Result::cost_of_rules() const {
  std::vector<RuleCost> costs;
  for (const auto& cost : data_->result.cost_of_rules) costs.push_back({cost.rule, real(cost.least), real(cost.most)});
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

}  // namespace v1
}  // namespace snug
