#include "engine/lab/output/plots.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace snug::lab {
namespace {

constexpr int kMostSizes = 12;

/// Shorter times are noise, and 0 has no logarithm.
double visible(double seconds) { return std::max(seconds, 0.001); }

Chart with_series(Chart chart, const Study& study, const std::function<std::vector<Dot>(const Contender&)>& dots) {
  for (const Contender& contender : study.contenders)
    chart.series.push_back({contender.label, size_of(chart.series), dots(contender)});
  return chart;
}

/// For each instance, the gap of the worst layout that any run had on its way.
std::vector<double> worst_gaps(const Study& study) {
  std::vector<double> worst(study.subjects.size());
  for (const Contender& contender : study.contenders) {
    for (const Standing& standing : contender.standings) {
      const double best = study.subjects[standing.instance].best.value_or(0);
      for (const Row* row : standing.runs) {
        if (!row->value) continue;
        const double first = row->trace.empty() ? row->value->to_double() : row->trace.front();
        worst[standing.instance] = std::max(worst[standing.instance], gap_between(first, best).value_or(0));
      }
    }
  }
  return worst;
}

/// In rows from before `found_by`, the times of a trace leave out those of an outside solver.
bool trace_is_timed(const Row& row) { return row.variant->solver.empty() || !row.found_by.empty(); }

/// The mean gap after each gain of any run.
std::vector<Dot> mean_gaps(const Study& study, const Contender& contender, const std::vector<double>& worst) {
  std::vector<Dot> changes;
  double total = 0;
  int runs = 0;
  for (const Standing& standing : contender.standings) {
    const auto best = study.subjects[standing.instance].best;
    if (!best) continue;
    for (const Row* row : standing.runs) {
      double gap = worst[standing.instance];
      total += gap;
      ++runs;
      if (!row->value) continue;
      const auto reach = [&](double seconds, double value) {
        const double next = gap_between(value, best.value_or(0)).value_or(0);
        changes.push_back({visible(seconds), next - gap});
        gap = next;
      };
      for (int i = 0; i < size_of(row->trace) && trace_is_timed(*row); ++i)
        reach(row->measured.trace_seconds[i], row->trace[i]);
      reach(row->measured.cpu_seconds, row->value.value_or(Decimal()).to_double());
    }
  }
  std::ranges::sort(changes, {}, &Dot::x);
  std::vector<Dot> dots;
  for (const Dot& change : changes) {
    total += change.y;
    if (dots.empty() || dots.back().x < change.x) dots.push_back({change.x});
    dots.back().y = std::max(0.0, total / runs);
  }
  return dots;
}

/// For each instance, the mean size of its group. Equal sizes stay together.
std::vector<double> size_groups(const Study& study) {
  std::map<Count, int> instances;
  for (const Subject& subject : study.subjects) ++instances[subject.items];
  const int least = size_of(instances) <= kMostSizes ? 1 : std::max(3, size_of(study.subjects) / 8);
  std::map<Count, int> group_of;
  std::vector<Sample> groups;
  for (const auto& [items, count] : instances) {
    if (groups.empty() || groups.back().size() >= least) groups.emplace_back();
    for (int i = 0; i < count; ++i) groups.back().add(static_cast<double>(items));
    group_of[items] = size_of(groups) - 1;
  }
  std::vector<double> sizes;
  sizes.reserve(study.subjects.size());
  for (const Subject& subject : study.subjects)
    sizes.push_back(std::max(1.0, groups[group_of[subject.items]].mean().value_or(1)));
  return sizes;
}

}  // namespace

Chart cactus_plot(const Study& study) {
  const Chart chart{"Cactus plot",
                    "The solved runs of each variant, from the quickest. Lower and further right is better.",
                    Chart::Kind::Lines,
                    {.title = "Runs solved", .from_zero = true, .whole = true},
                    {.title = "CPU seconds a run", .logarithmic = true}};
  return with_series(chart, study, [](const Contender& contender) {
    std::vector<Dot> dots;
    for (const Standing& standing : contender.standings) {
      for (const Row* row : standing.runs) {
        if (row->solved()) dots.push_back({0, visible(row->measured.cpu_seconds)});
      }
    }
    std::ranges::sort(dots, {}, &Dot::y);
    for (int i = 0; i < size_of(dots); ++i) dots[i].x = i + 1;
    return dots;
  });
}

Chart scatter_plot(const Study& study) {
  const Contender& base = study.contenders[study.baseline];
  const bool by_time = 3 * std::ranges::count_if(study.rows, &Row::solved) >= size_of(study.rows) ||
                       std::ranges::none_of(study.rows, [](const Row& row) { return row.value.has_value(); });
  const std::string measure = by_time ? "CPU seconds" : "Gap to best, %";
  Chart chart{"Instance by instance",
              "A dot for each instance and variant. Below the diagonal, that variant beats the baseline.",
              Chart::Kind::Scatter,
              {measure + ": " + base.label, by_time, true},
              {measure + ": the other variant", by_time, true}};
  if (by_time) chart.note += fmt::format(" An unsolved run counts as {:.3g} s.", study.limit);
  chart = with_series(chart, study, [&](const Contender& contender) {
    std::vector<Dot> dots;
    Study::meet(base, contender, [&](const Standing& a, const Standing& b) {
      const auto x = (by_time ? a.charged : a.gap).mean();
      const auto y = (by_time ? b.charged : b.gap).mean();
      if (x && y) dots.push_back(by_time ? Dot{visible(*x), visible(*y)} : Dot{*x, *y});
    });
    return dots;
  });
  chart.series.erase(chart.series.begin() + study.baseline);
  if (chart.series.size() == 1) chart.y.title = measure + ": " + chart.series.front().label;
  return chart;
}

Chart convergence_plot(const Study& study) {
  const Chart chart{"Convergence",
                    "The mean gap to the best layout, up to each variant's last run. Until a run has a layout, it "
                    "counts as the worst one seen on its instance.",
                    Chart::Kind::Steps,
                    {.title = "CPU seconds", .logarithmic = true},
                    {.title = "Mean gap to best, %", .from_zero = true}};
  const std::vector<double> worst = worst_gaps(study);
  return with_series(chart, study, [&](const Contender& contender) { return mean_gaps(study, contender, worst); });
}

Chart coverage_plot(const Study& study) {
  const std::vector<double> sizes = size_groups(study);
  const auto [least, most] = std::ranges::minmax(sizes);
  const Chart chart{"Coverage by size",
                    "The mean coverage of the layouts, with instances of similar size taken together.",
                    Chart::Kind::Lines,
                    {.title = "Items", .logarithmic = most > 10 * least, .whole = true},
                    {.title = "Coverage, %"}};
  return with_series(chart, study, [&](const Contender& contender) {
    std::map<double, Sample> groups;
    for (const Standing& standing : contender.standings) groups[sizes[standing.instance]].add(standing.coverage.mean());
    std::vector<Dot> dots;
    for (const auto& [size, coverage] : groups) {
      if (const auto mean = coverage.mean()) dots.push_back({size, *mean});
    }
    return dots;
  });
}

}  // namespace snug::lab
