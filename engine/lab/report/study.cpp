#include "engine/lab/report/study.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <set>

#include "engine/lab/report/labels.hpp"
#include "engine/lab/rows/ledger.hpp"
#include "engine/lab/rows/row_file.hpp"
#include "instances/error.hpp"

namespace snug::lab {
namespace {

constexpr int kMostReadings = 16;

std::vector<Contender> contenders_in(const std::vector<Row>& rows) {
  std::map<std::uint64_t, const Variant*> by_id;
  for (const Row& row : rows) by_id.emplace(row.variant->id, row.variant.get());
  std::vector<const Variant*> variants;
  variants.reserve(by_id.size());
  for (const auto& [id, variant] : by_id) variants.push_back(variant);
  std::ranges::stable_sort(variants, {}, &Variant::place);
  std::vector<Contender> contenders;
  for (std::string& label : labels_of(variants)) contenders.push_back({std::move(label), variants[contenders.size()]});
  return contenders;
}

/// The rows of each instance, with `C2` before `C10`.
std::vector<std::vector<const Row*>> by_instance(const std::vector<Row>& rows) {
  std::map<std::tuple<std::string_view, std::string_view, Command>, std::vector<const Row*>> groups;
  for (const Row& row : rows) groups[{row.instance, row.job, row.question}].push_back(&row);
  std::vector<std::vector<const Row*>> sorted;
  sorted.reserve(groups.size());
  for (auto& [key, group] : groups) sorted.push_back(std::move(group));
  std::ranges::stable_sort(sorted, [](const auto& a, const auto& b) {
    return strverscmp(a.front()->instance.c_str(), b.front()->instance.c_str()) < 0;
  });
  return sorted;
}

void enter(Standing& standing, const Row& row, const Ledger& ledger, double limit) {
  standing.runs.push_back(&row);
  standing.solved += row.solved() ? 1 : 0;
  standing.answered += row.has_layout() || row.solved() ? 1 : 0;
  standing.charged.add(row.solved() ? row.measured.cpu_seconds : limit);
  if (row.coverage) standing.coverage.add(100 * *row.coverage);
  if (!row.value) return;
  const double value = row.value->to_double();
  standing.value.add(value);
  if (const auto best = ledger.best_value(row)) standing.gap.add(gap_between(value, best->to_double()));
  if (const auto bound = ledger.best_bound(row)) standing.bound_gap.add(gap_between(value, bound->to_double()));
}

}  // namespace

void Sample::add(std::optional<double> number) {
  if (!number) return;
  const double step = *number - mean_;
  mean_ += step / ++count_;
  squares_ += step * (*number - mean_);
}

std::optional<double> Sample::deviation() const {
  return count_ > 1 ? std::optional(std::sqrt(squares_ / (count_ - 1))) : std::nullopt;
}

std::optional<double> gap_between(double value, double reference) {
  if (value == reference) return 0;
  return reference > 0 ? std::optional(100 * std::abs(value - reference) / reference) : std::nullopt;
}

Study::Study(std::vector<Row> all, const std::string& baseline_name) {
  if (all.empty()) refuse("there are no rows to report on");
  // A second row of the same run is left out of the figures, but must not contradict the others either.
  Ledger ledger;
  std::set<std::string> found;
  for (const Row& row : all) {
    if (auto fault = ledger.add(row)) found.insert(std::move(*fault));
  }
  faults.assign(found.begin(), found.end());
  rows = merged(std::move(all));
  for (const Row& row : rows) {
    if (title.empty()) title = row.experiment;
    const Variant& variant = *row.variant;
    const bool by_clock = !variant.effort && (variant.solver.empty() || !row.solved());
    limit = std::max({limit, by_clock ? variant.seconds : 0, row.solved() || !by_clock ? row.measured.cpu_seconds : 0});
  }
  contenders = contenders_in(rows);
  std::vector<std::string> labels(contenders.size());
  std::ranges::transform(contenders, labels.begin(), &Contender::label);
  baseline = find_baseline(labels, baseline_name);
  std::unordered_map<std::uint64_t, Contender*> by_id;
  for (Contender& contender : contenders) by_id[contender.variant->id] = &contender;
  std::map<std::string_view, int> uses;
  for (const std::vector<const Row*>& group : by_instance(rows)) {
    const Row& first = *group.front();
    for (const Row* row : group) {
      Contender& contender = *by_id.at(row->variant->id);
      for (const auto& [name, reading] : row->readings) {
        contender.readings[name].add(reading);
        if (size_of(reading_names) < kMostReadings && std::ranges::count(reading_names, name) == 0)
          reading_names.push_back(name);
      }
      std::vector<Standing>& standings = contender.standings;
      if (standings.empty() || standings.back().instance != size_of(subjects)) standings.push_back({size_of(subjects)});
      enter(standings.back(), *row, ledger, limit);
    }
    const int use = ++uses[first.instance];
    const auto best = ledger.best_value(first);
    subjects.push_back({use > 1 ? fmt::format("{} ({})", first.instance, use) : first.instance, first.items,
                        best ? std::optional(best->to_double()) : std::nullopt});
  }
}

void Study::meet(const Contender& a, const Contender& b,
                 const std::function<void(const Standing&, const Standing&)>& visit) {
  auto other = b.standings.begin();
  for (const Standing& standing : a.standings) {
    while (other != b.standings.end() && other->instance < standing.instance) ++other;
    if (other != b.standings.end() && other->instance == standing.instance) visit(standing, *other);
  }
}

}  // namespace snug::lab
