#include <cmath>
#include <map>

#include "engine/solve/parts.hpp"
#include "engine/solve/solving.hpp"
#include "instances/error.hpp"
#include "instances/job/materials.hpp"

namespace snug {
namespace {

/// Nothing if the materials compete for an item or for counted sheets, or if the only part would be the whole.
std::vector<JobPart> parts_by_material(const Job& job) {
  const std::vector<std::string> materials = materials_of(job);
  std::map<std::string_view, std::vector<int>> items;
  for (int index = 0; index < size_of(job.items); ++index) items[job.items[index].material].push_back(index);
  if (items.contains("")) return {};
  std::vector<JobPart> parts;
  std::vector<int> users(job.media.size());
  for (const std::string& material : materials) {
    std::vector<int> media;
    for (int index = 0; index < size_of(job.media); ++index) {
      if (!suits(job.items[items[material].front()], job.media[index])) continue;
      if (++users[index] > 1 && job.media[index].quantity) return {};
      media.push_back(index);
    }
    if (materials.size() == 1 && media.size() == job.media.size()) return {};
    parts.emplace_back(job, items[material], std::move(media));
  }
  return parts;
}

class MaterialSolving {
 public:
  MaterialSolving(const Job& job, Command command, const Options& options, std::vector<JobPart> parts)
      : options_(options), parts_(std::move(parts)), results_(parts_.size()), blank_{job, command} {
    const Decimal highest = job.highest_strip();
    std::vector<int> sole_users(job.media.size());
    for (JobPart& part : parts_) {
      if (command == Command::Strips) part.job.max_strip_height = std::min(highest, Decimal::whole(kLongestLength));
      // A gap lies between the nests of two materials that must share a roll.
      if (part.media.size() == 1 && blank_.on_roll() && ++sole_users[part.media[0]] > 1)
        joints_ += in_whole(part, job.gap.y);
    }
  }

  Result run() {
    for (int index = 0; index < size_of(parts_) && options_.progress && parts_.size() > 1; ++index)
      results_[index] = solve(parts_[index].job, blank_.command, preview_of(options_));
    double total = 0;
    for (const JobPart& part : parts_) total += weight(part);
    double left = total;
    for (int index = 0; index < size_of(parts_); ++index) {
      const double own = weight(parts_[index]);
      Options options = share_of(options_, own / total, std::min(1.0, own / left));
      if (options_.progress) options.progress = [&](const Progress& progress) { pass_on(index, progress); };
      results_[index] = solve(parts_[index].job, blank_.command, options);
      take_notes(blank_, results_[index]);
      if (results_[index].status == Status::Infeasible) return without_layout(index);
      left -= own;
    }
    const auto open = std::ranges::find_if_not(results_, &Result::has_layout);
    return open == results_.end() ? joined(results_) : without_layout(static_cast<int>(open - results_.begin()));
  }

 private:
  static double weight(const JobPart& part) {
    double copies = 0;
    for (const Item& item : part.job.items) copies += static_cast<double>(item.quantity.value_or(1));
    return std::sqrt(std::min(copies, 1000.0));
  }

  /// A part's sheets or length as a share of the whole job's objective.
  [[nodiscard]] Decimal in_whole(const JobPart& part, Decimal amount) const {
    if (blank_.job.media.size() == 1 || part.media.size() > 1) return amount;
    const Decimal price = price_of(part.job.media[0]);
    if (price.to_double() * amount.to_double() > 9e19 / size_of(parts_))
      refuse("the costs are too large to be counted exactly");
    return blank_.on_roll() ? price * amount : price * static_cast<Count>(amount.units(0, Round::Down));
  }

  [[nodiscard]] Result joined(const std::vector<Result>& results) const {
    Result whole = blank_;
    whole.bound = joints_;
    Plan plan;
    for (int index = 0; index < size_of(parts_); ++index) {
      *whole.bound += in_whole(parts_[index], results[index].bound.value_or(Decimal()));
      parts_[index].add_to(plan, results[index].plan);
      whole.method = results[index].method;
    }
    adopt_plan(whole, std::move(plan));
    settle_stopped(whole);
    return whole;
  }

  [[nodiscard]] Result without_layout(int index) const {
    Result whole = blank_;
    const Result& part = results_[index];
    whole.status = part.status;
    whole.found_by.clear();
    whole.bound_by = part.bound_by;
    whole.conflict = parts_[index].in_whole(part.conflict);
    if (!part.reason.empty()) whole.reason = fmt::format("For {}: {}", part.job.items[0].material, part.reason);
    settle_stopped(whole);
    return whole;
  }

  void pass_on(int index, const Progress& progress) const {
    Result figures{.value = joints_, .bound = joints_};
    bool complete = true;
    for (int other = 0; other < size_of(parts_); ++other) {
      const std::optional<Decimal>& value = other == index ? progress.value : results_[other].value;
      const std::optional<Decimal>& bound = other == index ? progress.bound : results_[other].bound;
      complete = complete && value && (other != index || progress.result);
      *figures.value += in_whole(parts_[other], value.value_or(Decimal()));
      *figures.bound += in_whole(parts_[other], bound.value_or(Decimal()));
    }
    if (!complete) figures.value.reset();
    const auto result = [&] {
      std::vector<Result> results = results_;
      results[index] = progress.result();
      return joined(results);
    };
    announce(options_, figures, progress.source, complete ? result : std::function<Result()>());
  }

  const Options& options_;
  std::vector<JobPart> parts_;
  std::vector<Result> results_;
  Result blank_;
  Decimal joints_;
};

}  // namespace

std::optional<Result> solve_by_material(const Job& job, Command command, const Options& options) {
  if (command != Command::Pack && command != Command::Strips) return std::nullopt;
  std::vector<JobPart> parts = parts_by_material(job);
  if (parts.empty()) return std::nullopt;
  return MaterialSolving(job, command, options, std::move(parts)).run();
}

}  // namespace snug
