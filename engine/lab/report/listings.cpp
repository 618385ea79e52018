#include "engine/lab/report/listings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "instances/job/words.hpp"

namespace snug::lab {
namespace {

constexpr int kMostFailures = 10;
constexpr double kMostCells = 10'000;

/// The first few, in order.
std::string some_of(const std::set<std::string>& texts) {
  std::vector<std::string> first(texts.begin(), std::next(texts.begin(), std::min(size_of(texts), 4)));
  if (first.size() < texts.size()) first.push_back(fmt::format("and {} more", texts.size() - first.size()));
  return joined(first, "; ");
}

std::string budget_of(const Variant& variant) {
  return fmt::format("{}{:g} s, {} MB, {}", variant.effort ? fmt::format("effort {:g} within ", *variant.effort) : "",
                     variant.seconds, variant.memory_mb, counted(variant.threads, "thread"));
}

void add_line(Table& table, const std::vector<std::string>& texts) {
  for (int i = 0; i < size_of(texts); ++i) table.columns[i].cells.push_back({texts[i]});
}

std::string text_of(const std::optional<Decimal>& number) { return number ? number->text() : ""; }

Cell instance_cell(const Study& study, const Standing& standing) {
  const Row& first = *standing.runs.front();
  const auto value = standing.value.mean();
  if (!value) return {std::string(first.has_layout() ? "fits" : outcome_name(first.outcome))};
  return {fmt::format("{}{:.10g}", standing.solved == size_of(standing.runs) ? "*" : "",
                      standing.runs.size() > 1 ? std::round(100 * *value) / 100 : *value),
          "", value == study.subjects[standing.instance].best};
}

}  // namespace

std::vector<std::string> circumstances(const Study& study) {
  std::set<std::string> budgets;
  std::set<std::string> versions;
  for (const Contender& contender : study.contenders) {
    budgets.insert(budget_of(*contender.variant));
    versions.insert(fmt::format("Snug {} with Z3 {}", contender.variant->version, contender.variant->z3));
  }
  std::set<Count> seeds;
  std::set<std::string> processors;
  std::set<std::string> builds;
  int cut_short = 0;
  for (const Row& row : study.rows) {
    seeds.insert(row.seed);
    processors.insert(row.machine->processor.empty() ? row.machine->system : row.machine->processor);
    builds.insert(row.machine->build);
    cut_short += row.variant->effort && row.stopped == "time" ? 1 : 0;
  }
  const auto [fewest, most] = std::ranges::minmax(study.subjects, {}, &Subject::items);
  std::vector<std::string> lines{
      fmt::format("{} of {}{} items, {} and {}: {}.", counted(study.subjects.size(), "instance"),
                  fewest.items < most.items ? fmt::format("{} to ", fewest.items) : "", most.items,
                  counted(study.contenders.size(), "variant"), counted(seeds.size(), "seed"),
                  counted(study.rows.size(), "run")),
      fmt::format("Each run had {}.", some_of(budgets)),
      fmt::format("{}, on {}.", some_of(versions), some_of(processors))};
  if (const auto whole = study.subjects.size() * study.contenders.size() * seeds.size(); study.rows.size() < whole) {
    lines.push_back(fmt::format("The grid lacks {}, so the means are not all over the same instances.",
                                counted(whole - study.rows.size(), "run")));
  }
  if (builds.size() > 1) lines.push_back(fmt::format("The rows come from {} builds of Snug.", builds.size()));
  if (cut_short > 0)
    lines.push_back(fmt::format("The clock ended {} before the effort did.", counted(cut_short, "run")));
  return lines;
}

std::vector<Table> failure_tables(const Study& study) {
  Table table{"Failed runs",
              "",
              {{"Variant", "", {}, true},
               {"Instance", "", {}, true},
               {"Seed"},
               {"Status", "", {}, true},
               {"Why", "", {}, true}}};
  int failed = 0;
  for (const Contender& contender : study.contenders) {
    int own = 0;
    for (const Standing& standing : contender.standings) {
      for (const Row* row : standing.runs) {
        if (!row->failed()) continue;
        ++failed;
        if (++own > 3 || table.height() >= kMostFailures) continue;
        add_line(table, {contender.label, study.subjects[standing.instance].label, std::to_string(row->seed),
                         std::string(outcome_name(row->outcome)), row->message});
      }
    }
  }
  if (failed > table.height()) table.note = fmt::format("The rows hold {} more.", failed - table.height());
  return failed > 0 ? std::vector{table} : std::vector<Table>();
}

std::vector<Table> instance_tables(const Study& study) {
  if (1.0 * size_of(study.subjects) * size_of(study.contenders) > kMostCells) return {};
  Table table{"Instances",
              "The objective, as a mean over the seeds. * marks a proof in every run, and bold the best value found.",
              {{"Instance", "", {}, true}, {"Items"}}};
  for (const Subject& subject : study.subjects) add_line(table, {subject.label, std::to_string(subject.items)});
  for (const Contender& contender : study.contenders) {
    Column column{contender.label, "", std::vector<Cell>(study.subjects.size())};
    for (const Standing& standing : contender.standings)
      column.cells[standing.instance] = instance_cell(study, standing);
    table.columns.push_back(std::move(column));
  }
  return {table};
}

Table run_table(const Study& study) {
  Table table;
  for (const char* key : {"variant", "instance", "question", "status", "stopped"})
    table.columns.push_back({"", key, {}, true});
  for (const char* key : {"items", "seed", "value", "bound", "coverage", "cpu_seconds", "seconds", "peak_mb"})
    table.columns.push_back({"", key});
  for (const char* key : {"found_by", "bound_by"}) table.columns.push_back({"", key, {}, true});
  for (const Contender& contender : study.contenders) {
    for (const Standing& standing : contender.standings) {
      for (const Row* row : standing.runs) {
        const Measured& measured = row->measured;
        add_line(table, {contender.label, study.subjects[standing.instance].label, std::string(name_of(row->question)),
                         std::string(outcome_name(row->outcome)), row->stopped, std::to_string(row->items),
                         std::to_string(row->seed), text_of(row->value), text_of(row->bound),
                         row->coverage ? fmt::format("{}", *row->coverage) : "",
                         fmt::format("{}", measured.cpu_seconds), fmt::format("{}", measured.seconds),
                         fmt::format("{}", measured.peak_mb), row->found_by, row->bound_by});
      }
    }
  }
  return table;
}

}  // namespace snug::lab
