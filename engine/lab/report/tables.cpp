#include "engine/lab/report/tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "instances/job/words.hpp"

namespace snug::lab {
namespace {

using Spelling = std::function<std::string(double)>;

Spelling fixed(int places) {
  return [places](double number) { return fmt::format("{:.{}f}", number, places); };
}

/// Three or more digits, and no exponent for a large number.
std::string figure(double number) { return std::abs(number) >= 100 ? fixed(0)(number) : fmt::format("{:.3g}", number); }

enum class Best { None, Least, Most };

/// A figure for each variant.
struct Measure {
  std::string heading, key;
  Spelling spelling;
  Best best;
  std::function<std::optional<double>(const Contender&)> of;
  std::function<std::optional<double>(const Contender&)> spread;
};

/// Marks the cells that read as the best figure does, unless all do.
void mark_best(std::vector<Cell>& cells, Best best) {
  if (best == Best::None) return;
  std::set<double> figures;
  for (const Cell& cell : cells) {
    if (!cell.text.empty()) figures.insert(std::stod(cell.text));
  }
  if (figures.size() < 2) return;
  const double wanted = best == Best::Least ? *figures.begin() : *figures.rbegin();
  for (Cell& cell : cells) cell.best = !cell.text.empty() && std::stod(cell.text) == wanted;
}

Column label_column(const Study& study, bool numbered = false) {
  Column column{"Variant", "variant", {}, true};
  for (const Contender& contender : study.contenders)
    column.cells.push_back(
        {numbered ? fmt::format("{}. {}", column.cells.size() + 1, contender.label) : contender.label});
  return column;
}

Table table_of(const Study& study, std::string title, std::string note, const std::vector<Measure>& measures) {
  Table table{std::move(title), std::move(note), {label_column(study)}};
  for (const Measure& measure : measures) {
    const auto text = [&](std::optional<double> number) { return number ? measure.spelling(*number) : ""; };
    Column column{measure.heading, measure.key};
    for (const Contender& contender : study.contenders)
      column.cells.push_back({text(measure.of(contender)), measure.spread ? text(measure.spread(contender)) : ""});
    mark_best(column.cells, measure.best);
    if (std::ranges::any_of(column.cells, [](const Cell& cell) { return !cell.text.empty(); }))
      table.columns.push_back(std::move(column));
  }
  return table;
}

template <class Value>
Sample over_runs(const Contender& contender, const Value& value) {
  Sample sample;
  for (const Standing& standing : contender.standings) {
    for (const Row* row : standing.runs) sample.add(value(*row));
  }
  return sample;
}

template <class Value>
auto mean_of(Value value) {
  return [value](const Contender& contender) { return over_runs(contender, value).mean(); };
}

auto count_of(bool (Row::*test)() const) {
  return [test](const Contender& contender) {
    return over_runs(contender, [&](const Row& row) { return (row.*test)() ? std::optional(1.0) : std::nullopt; })
        .size();
  };
}

int run_count(const Contender& contender) {
  return over_runs(contender, [](const Row& /*row*/) { return 0; }).size();
}

/// The mean over the instances, with the mean of their deviations over the seeds.
Measure seeded(std::string heading, std::string key, Best best, Sample Standing::*sample) {
  const auto averaged = [sample](std::optional<double> (Sample::*statistic)() const) {
    return [sample, statistic](const Contender& contender) {
      Sample all;
      for (const Standing& standing : contender.standings) all.add((standing.*sample.*statistic)());
      return all.mean();
    };
  };
  return {std::move(heading), std::move(key), fixed(2), best, averaged(&Sample::mean), averaged(&Sample::deviation)};
}

/// Whether the first beats the second on an instance.
using Judge = bool (*)(const Standing&, const Standing&);

bool is_better(const Standing& a, const Standing& b) {
  const int answers = a.answered * size_of(b.runs) - b.answered * size_of(a.runs);
  if (answers != 0 || a.value.size() == 0 || b.value.size() == 0) return answers > 0;
  const double lead = b.value.mean().value_or(0) - a.value.mean().value_or(0);
  return (a.runs.front()->question == Command::Fill ? -lead : lead) > 1e-12 * a.value.mean().value_or(0);
}

bool is_faster(const Standing& a, const Standing& b) {
  const int proofs = a.solved * size_of(b.runs) - b.solved * size_of(a.runs);
  return proofs != 0 ? proofs > 0 : 1.1 * a.charged.mean().value_or(0) + 0.01 < b.charged.mean().value_or(0);
}

int wins(const Contender& a, const Contender& b, Judge judge) {
  int count = 0;
  Study::meet(a, b, [&](const Standing& ours, const Standing& theirs) { count += judge(ours, theirs) ? 1 : 0; });
  return count;
}

/// The two-sided sign test: the chance of so uneven a score between equals.
double sign_test(int won, int lost) {
  const int games = won + lost;
  double log_term = -games * std::log(2.0);
  double tail = 0;
  for (int k = 0; k <= std::min(won, lost); ++k) {
    tail += std::exp(log_term);
    log_term += std::log((games - k) / (k + 1.0));
  }
  return std::min(1.0, 2 * tail);
}

std::vector<Measure> with_score(std::vector<Measure> measures, const Study& study, Judge judge, const std::string& won,
                                const std::string& lost) {
  const Contender& base = study.contenders[study.baseline];
  const auto scored = [&base, judge](double (*statistic)(int, int)) {
    return [&base, judge, statistic](const Contender& other) {
      return &other == &base ? std::nullopt
                             : std::optional(statistic(wins(other, base, judge), wins(base, other, judge)));
    };
  };
  const auto chance = [](double p) { return fmt::format("{:.2g}", std::max(p, 1e-99)); };
  measures.push_back({won, lowered(won), fixed(0), Best::None, scored([](int a, int /*b*/) { return 1.0 * a; })});
  measures.push_back({lost, lowered(lost), fixed(0), Best::None, scored([](int /*a*/, int b) { return 1.0 * b; })});
  measures.push_back({"p", lowered(won) + "_p", chance, Best::None, scored(sign_test)});
  return measures;
}

Table solving_table(const Study& study) {
  const double limit = study.limit;
  const double shift = std::clamp(std::pow(10, std::floor(std::log10(limit / 10 + 1e-9))), 0.01, 10.0);
  const auto geometric = [=](const Contender& contender) {
    const auto logarithm = [=](const Row& row) {
      return std::log((row.solved() ? row.measured.cpu_seconds : limit) + shift);
    };
    return std::exp(over_runs(contender, logarithm).mean().value_or(0)) - shift;
  };
  const auto peak = [](const Contender& contender) {
    double most = 0;
    for (const Standing& standing : contender.standings) {
      for (const Row* row : standing.runs) most = std::max(most, row->measured.peak_mb);
    }
    return most;
  };
  std::string note = fmt::format(
      "Solved is proved optimal or impossible, or shown to fit. Times are CPU seconds a run. An unsolved run counts "
      "as {} s in the geometric mean (SGM, shifted by {:g} s), and as twice that in PAR-2.",
      figure(limit), shift);
  if (study.contenders.size() > 1) {
    note += fmt::format(
        " Faster and slower count the instances against \"{}\": solved more often, or 10% and 10 ms sooner. p is the "
        "two-sided sign test.",
        study.contenders[study.baseline].label);
  }
  const Spelling seconds = fixed(limit < 10 ? 3 : limit < 1000 ? 2 : 1);
  const auto penalised = [=](const Row& row) { return row.solved() ? row.measured.cpu_seconds : 2 * limit; };
  return table_of(study, "Solving", note,
                  with_score({{"Runs", "runs", fixed(0), Best::None, run_count},
                              {"Solved", "solved", fixed(0), Best::Most, count_of(&Row::solved)},
                              {"Failed", "failed", fixed(0), Best::None, count_of(&Row::failed)},
                              {"PAR-2", "par2", seconds, Best::Least, mean_of(penalised)},
                              {"SGM", "sgm", seconds, Best::Least, geometric},
                              {"Mean time", "mean_cpu_seconds", seconds, Best::None,
                               mean_of([](const Row& row) { return row.measured.cpu_seconds; })},
                              {"Peak MB", "peak_mb", fixed(0), Best::None, peak}},
                             study, is_faster, "Faster", "Slower"));
}

Table quality_table(const Study& study) {
  std::string note =
      "Means over the instances, of the runs with a layout. The gaps are to the best layout and the best bound of any "
      "run.";
  std::vector<double> highest(study.subjects.size());
  bool spread = false;
  for (const Contender& contender : study.contenders) {
    for (const Standing& standing : contender.standings) {
      highest[standing.instance] = std::max(highest[standing.instance], standing.coverage.mean().value_or(0));
      spread = spread || standing.coverage.size() > 1;
    }
  }
  Sample oracle;
  for (const double coverage : highest) oracle.add(coverage > 0 ? std::optional(coverage) : std::nullopt);
  if (spread) note += " ± is the standard deviation over the seeds, averaged over the instances.";
  if (study.contenders.size() > 1 && oracle.size() > 0) {
    note += fmt::format(
        " Better and worse count the instances against \"{}\": more answers, or a better mean value. The best variant "
        "for each instance would cover {:.2f}%.",
        study.contenders[study.baseline].label, oracle.mean().value_or(0));
  }
  return table_of(study, "Quality", note,
                  with_score({{"Layouts", "layouts", fixed(0), Best::Most, count_of(&Row::has_layout)},
                              seeded("Gap to best %", "gap_to_best", Best::Least, &Standing::gap),
                              seeded("Gap to bound %", "gap_to_bound", Best::Least, &Standing::bound_gap),
                              seeded("Coverage %", "coverage", Best::Most, &Standing::coverage)},
                             study, is_better, "Better", "Worse"));
}

Table readings_table(const Study& study) {
  std::vector<Measure> measures;
  for (const std::string& name : study.reading_names) {
    const auto mean = [&name](const Contender& contender) {
      const auto found = contender.readings.find(name);
      return found == contender.readings.end() ? std::nullopt : found->second.mean();
    };
    measures.push_back({name, "reading_" + name, figure, Best::None, mean});
  }
  return table_of(study, "Readings", "The means of what the methods last reported.", measures);
}

Table duel_table(const Study& study, const std::string& title, Judge judge) {
  Table table{title,
              "Instances won and lost against the variant of that number. * marks p < 0.05 in the sign test.",
              {label_column(study, true)}};
  for (const Contender& other : study.contenders) {
    Column column{std::to_string(table.columns.size())};
    for (const Contender& contender : study.contenders) {
      const int won = wins(contender, other, judge);
      const int lost = wins(other, contender, judge);
      const bool clear = sign_test(won, lost) < 0.05;
      column.cells.push_back(
          {&other == &contender ? "" : fmt::format("{}{}:{}", clear ? "*" : "", won, lost), "", clear && won > lost});
    }
    table.columns.push_back(std::move(column));
  }
  return table;
}

}  // namespace

std::vector<Table> variant_tables(const Study& study) {
  std::vector<Table> tables{solving_table(study), quality_table(study), readings_table(study)};
  std::erase_if(tables, [](const Table& table) { return table.columns.size() < 2; });
  return tables;
}

std::vector<Table> duel_tables(const Study& study, int most) {
  if (size_of(study.contenders) < 3 || size_of(study.contenders) > most) return {};
  return {duel_table(study, "Wins and losses in speed", is_faster),
          duel_table(study, "Wins and losses in quality", is_better)};
}

}  // namespace snug::lab
