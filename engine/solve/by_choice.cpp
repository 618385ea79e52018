#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "engine/solve/parts.hpp"
#include "engine/solve/reasons.hpp"
#include "engine/solve/solving.hpp"
#include "instances/job/materials.hpp"
#include "instances/job/words.hpp"

namespace snug {
namespace {

/// Past this many, rectangles are better served by one search that chooses for itself.
constexpr std::size_t kMostChoices = 24;

/// Each medium with each material, cheap media first, if that leaves out no item that must be placed.
std::vector<JobPart> choices_of(const Job& job, Command command, const std::vector<std::string>& materials) {
  std::vector<int> media(job.media.size());
  std::iota(media.begin(), media.end(), 0);
  std::ranges::stable_sort(media, {}, [&](int index) { return price_of(job.media[index]); });
  const auto required = [&](const Item& item) { return required_copies(item, command) > 0; };
  const auto all_required = std::ranges::count_if(job.items, required);
  std::vector<JobPart> choices;
  for (const int index : media) {
    const Medium& medium = job.media[index];
    const bool open = medium.material.empty() && !materials.empty();
    for (const std::string& material : open ? materials : std::vector{medium.material}) {
      JobPart choice(job, items_for(job, medium, material), {index});
      if (!choice.items.empty() && std::ranges::count_if(choice.job.items, required) == all_required)
        choices.push_back(std::move(choice));
    }
  }
  return choices;
}

class Choosing {
 public:
  Choosing(const Job& job, Command command, const Options& options, std::vector<JobPart> choices)
      : options_(options), choices_(std::move(choices)), whole_{job, command}, conflict_(job.items.size()) {
    whole_.method = options.method;
    if (command == Command::Fill) bounds_.assign(choices_.size(), std::nullopt);
  }

  Result run() {
    for (int index = 0; index < size_of(bounds_) && options_.progress; ++index)
      bounds_[index] = solve(choices_[index].job, whole_.command, preview_of(options_)).bound;
    bool all_refused = true;
    for (int index = 0; index < size_of(choices_) && !(best_ && bounds_.empty()); ++index) {
      Options options = share_of(options_, 1.0 / size_of(choices_), 1.0 / (size_of(choices_) - index));
      if (options_.progress) options.progress = [&](const Progress& progress) { pass_on(index, progress); };
      Result result = solve(choices_[index].job, whole_.command, options);
      take_notes(whole_, result);
      all_refused = all_refused && result.status == Status::Infeasible;
      if (!bounds_.empty()) bounds_[index] = result.status == Status::Infeasible ? Decimal() : result.bound;
      if (result.status == Status::Infeasible) note_refusal(choices_[index], result);
      if (result.status == Status::Unknown) whole_.reason = result.reason;
      if (result.has_layout() && (!best_ || result.value > best_->second.value))
        best_.emplace(index, std::move(result));
    }
    if (best_ && (bounds_.empty() || bound())) return adopted(best_->first, best_->second);
    if (all_refused) refuse_all();
    settle_stopped(whole_);
    return std::move(whole_);
  }

 private:
  [[nodiscard]] std::optional<Decimal> bound() const {
    if (bounds_.empty() || std::ranges::count(bounds_, std::optional<Decimal>()) > 0) return std::nullopt;
    return std::ranges::max(bounds_);
  }

  [[nodiscard]] Result adopted(int index, const Result& part) const {
    Result whole = whole_;
    whole.reason.clear();
    whole.found_by = part.found_by;
    whole.bound = bound();
    Plan plan;
    choices_[index].add_to(plan, part.plan);
    adopt_plan(whole, std::move(plan));
    settle_stopped(whole);
    return whole;
  }

  void pass_on(int index, const Progress& progress) const {
    const bool leads = progress.result && (!best_ || progress.value > best_->second.value);
    if (!leads || (!bounds_.empty() && !bound())) return;
    announce(options_, {.value = progress.value, .bound = bound()}, progress.source,
             [&] { return adopted(index, progress.result()); });
  }

  // What fits no choice is in the union of their conflicts, and what helps one choice helps the job.
  void note_refusal(const JobPart& choice, const Result& result) {
    const std::string where = fmt::format("On \"{}\": ", choice.job.media[0].id);
    reasons_.push_back(where + result.reason);
    for (const std::string& remedy : result.remedies) remedies_.push_back(where + remedy);
    for (const Tally tally : choice.in_whole(result.conflict))
      conflict_[tally.item] = std::max(conflict_[tally.item], tally.quantity);
  }

  void refuse_all() {
    const Job& job = whole_.job;
    // An item of each material keeps the choices closed that were never tried.
    std::vector<std::string> named;
    for (int index = 0; index < size_of(job.items); ++index) {
      const Item& item = job.items[index];
      if (item.material.empty() || required_copies(item, whole_.command) == 0 ||
          std::ranges::count(named, item.material) > 0)
        continue;
      named.push_back(item.material);
      conflict_[index] = std::max<Count>(conflict_[index], 1);
    }
    whole_.status = Status::Infeasible;
    whole_.conflict = tallies(conflict_);
    whole_.remedies = remedies_;
    whole_.reason = reasons_.empty()
                        ? listed(job, whole_.conflict) + " are of different materials, and there is only one nest."
                        : joined(reasons_, " ");
  }

  const Options& options_;
  std::vector<JobPart> choices_;
  Result whole_;
  std::vector<std::optional<Decimal>> bounds_;  // of each choice, for fill
  std::optional<std::pair<int, Result>> best_;
  std::vector<Count> conflict_;
  std::vector<std::string> reasons_, remedies_;
};

}  // namespace

std::optional<Result> solve_by_choice(const Job& job, Command command, const Options& options) {
  if ((command != Command::Fit && command != Command::Fill) || job.sheets > 1) return std::nullopt;
  const std::vector<std::string> materials = materials_of(job);
  const std::size_t most = job.media.size() * std::max<std::size_t>(1, materials.size());
  if ((most == 1 && items_for(job, job.media[0], materials.empty() ? "" : materials[0]).size() == job.items.size()) ||
      (most > kMostChoices && !job.has_shapes()))
    return std::nullopt;
  return Choosing(job, command, options, choices_of(job, command, materials)).run();
}

}  // namespace snug
