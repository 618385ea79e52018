#include "engine/output/result_file.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "engine/output/cutting/offcuts.hpp"
#include "engine/output/remedy_fields.hpp"
#include "engine/output/run_text.hpp"
#include "engine/verify/verify.hpp"
#include "instances/error.hpp"
#include "instances/read/job_file.hpp"

namespace snug {
namespace {

void write_placements(JsonWriter& out, const Job& job, const std::vector<PlacedItem>& placements) {
  out.key("placements").array();
  for (const PlacedItem& placed : placements) {
    out.inline_object()
        .key("item")
        .string(job.items[placed.item].id)
        .key("x")
        .number(placed.x)
        .key("y")
        .number(placed.y);
    out.key("rotation").number(placed.rotation).end();
  }
  out.end();
}

void write_tallies(JsonWriter& out, std::string_view key, const Job& job, const std::vector<Tally>& list) {
  out.key(key).array();
  for (const Tally tally : list)
    out.inline_object().key("item").string(job.items[tally.item].id).key("quantity").number(tally.quantity).end();
  out.end();
}

void write_cuts(JsonWriter& out, const std::vector<Cut>& cuts) {
  out.key("cuts").array();
  for (const Cut& cut : cuts) {
    out.inline_object().key("stage").number(cut.stage).key(cut.vertical ? "x" : "y").number(cut.at);
    out.key("from").number(cut.from).key("to").number(cut.to);
    if (cut.trim) out.key("trim").boolean(true);
    out.end();
  }
  out.end();
}

void write_offcuts(JsonWriter& out, const std::vector<PlacedBox>& offcuts) {
  out.key("offcuts").array();
  for (const PlacedBox& offcut : offcuts) {
    out.inline_object().key("x").number(offcut.left).key("y").number(offcut.bottom);
    out.key("width").number(offcut.right - offcut.left).key("height").number(offcut.top - offcut.bottom).end();
  }
  out.end();
}

void write_plan(JsonWriter& out, const Result& result) {
  const bool in_strips = result.command == Command::Strips;
  out.key("nests").array();
  for (const PlannedNest& nest : result.plan.nests) {
    out.object().key("media").string(result.job.media[nest.medium].id);
    if (result.on_roll()) out.key("length").number(nest.length);
    out.key("repeat").number(nest.repeat);
    if (in_strips) {
      out.key("strips").array();
      for (const StripUse& use : nest.strips)
        out.inline_object().key("strip").number(use.strip).key("y").number(use.y).end();
      out.end();
    }
    write_placements(out, result.job, nest.placements);
    if (result.job.guillotine || result.job.bars) write_cuts(out, nest.cuts);
    if (result.job.min_offcut) write_offcuts(out, offcuts_of(result.job, nest));
    out.end();
  }
  out.end();
  if (!in_strips) return;
  out.key("strips").array();
  for (const PlannedStrip& strip : result.plan.strips) {
    out.object().key("height").number(strip.height).key("count").number(strip.count);
    write_placements(out, result.job, strip.placements);
    out.end();
  }
  out.end();
}

void write_rule_findings(JsonWriter& out, const Result& result) {
  if (!result.conflict_rules.empty()) {
    out.key("conflict_rules").array();
    for (const int rule : result.conflict_rules) out.number(rule);
    out.end();
  }
  if (result.cost_of_rules.empty()) return;
  out.key("cost_of_rules").array();
  for (const RuleCost& cost : result.cost_of_rules) {
    out.inline_object();
    if (cost.rule) out.key("rule").number(*cost.rule);
    out.key("least").number(cost.least).key("most").number(cost.most).end();
  }
  out.end();
}

void write_trade(JsonWriter& out, const Result& result) {
  if (result.trade.empty()) return;
  out.key("trade").array();
  for (const SetupTrade& row : result.trade) {
    out.inline_object().key("setups").number(row.setups);
    out.key("status").string(kStatusNames[static_cast<int>(row.status)]);
    for (const auto& [key, amount] :
         {std::pair{"value", row.value}, {"bound", row.bound}, {"total", total_of(result, row)}}) {
      if (amount) out.key(key).number(*amount);
    }
    out.end();
  }
  out.end();
}

void write_statistics(JsonWriter& out, const Statistics& statistics) {
  out.key("searches").array();
  for (const auto& [name, record] : statistics.searches) {
    out.inline_object().key("name").string(name).key("effort").real(record.effort());
    out.key("layouts").number(record.gains.layouts).key("bounds").number(record.gains.bounds).end();
  }
  out.end();
  out.key("solver_calls").array();
  for (const SolverCall& call : statistics.calls) {
    out.inline_object().key("encoding").string(call.encoding).key("answer").string(call.answer);
    out.key("variables")
        .number(call.variables)
        .key("clauses")
        .number(call.clauses)
        .key("conflicts")
        .number(call.conflicts);
    out.key("build_seconds").real(call.build_seconds).key("seconds").real(call.seconds).end();
  }
  out.end();
}

template <class Choice>
Choice choice_of(const Json& json, std::span<const std::string_view> names) {
  const auto found = std::ranges::find(names, json.string());
  if (found == names.end()) refuse("\"{}\" is not known", json.string());
  return static_cast<Choice>(found - names.begin());
}

Decimal as_position(const Json& json) {
  const Decimal position = json.number();
  if (std::abs(position.to_double()) > 2e19) refuse("{} is out of range", json.text());
  return position;
}

Count as_whole(const Json& json) {
  const Decimal number = json.number();
  if (!number.has_at_most(0) || std::abs(number.to_double()) > 1e17)
    refuse("{} is not a whole number within range", json.text());
  return static_cast<Count>(number.units(0, Round::Down));
}

Count whole_or(const Json& json, std::string_view key, Count otherwise) {
  return json.find(key) != nullptr ? required(json, key, as_whole) : otherwise;
}

Cut read_cut(const Json& json) {
  const bool vertical = json.find("x") != nullptr;
  const Count stage = required(json, "stage", as_whole);
  if (stage < 1 || stage > kMostPlacements) refuse("stage: {} is out of range", stage);
  const bool trim =
      json.find("trim") != nullptr && required(json, "trim", [](const Json& flag) { return flag.boolean(); });
  return {static_cast<int>(stage),
          vertical,
          required(json, vertical ? "x" : "y", as_position),
          required(json, "from", as_position),
          required(json, "to", as_position),
          trim};
}

SetupTrade read_trade_row(const Json& json) {
  SetupTrade row{required(json, "setups", [](const Json& count) { return checked_count(count.number()); }),
                 required(json, "status", [](const Json& name) { return choice_of<Status>(name, kStatusNames); })};
  const bool has_layout = row.status == Status::Optimal || row.status == Status::Feasible;
  if (has_layout) row.value = required(json, "value", as_position);
  if (has_layout || json.find("bound") != nullptr) row.bound = required(json, "bound", as_position);
  return row;
}

void read_rule_findings(const Json& json, Result& result) {
  const auto as_rule = [&](const Json& number) {
    const Count rule = as_whole(number);
    if (rule < 0 || rule >= size_of(result.job.rules)) refuse("the job has no rule {}", rule);
    return static_cast<int>(rule);
  };
  result.conflict_rules = list_of(json, "conflict_rules", as_rule);
  result.cost_of_rules = list_of(json, "cost_of_rules", [&](const Json& cost) {
    return RuleCost{cost.find("rule") != nullptr ? std::optional(required(cost, "rule", as_rule)) : std::nullopt,
                    required(cost, "least", as_position), required(cost, "most", as_position)};
  });
}

class PlanReader {
 public:
  explicit PlanReader(const Job& job) : job_(job) {
    for (const Item& item : job.items) items_.emplace(item.id, size_of(items_));
  }

  [[nodiscard]] Plan plan(const Json& json) const {
    Plan plan;
    plan.strips = list_of(json, "strips", [&](const Json& strip) {
      return PlannedStrip{required(strip, "height", as_position), required(strip, "count", as_whole),
                          placements(strip)};
    });
    plan.nests = list_of(json, "nests", [&](const Json& entry) { return nest(entry, size_of(plan.strips)); });
    return plan;
  }

  [[nodiscard]] std::vector<Tally> tallies(const Json& json, std::string_view key) const {
    return list_of(json, key, [&](const Json& entry) {
      return Tally{item(entry), required(entry, "quantity", as_whole)};
    });
  }

 private:
  [[nodiscard]] int item(const Json& json) const {
    const auto found = items_.find(json.at("item").text());
    if (found == items_.end()) throw StrangeLayout(fmt::format("the job has no item \"{}\"", json.at("item").text()));
    return found->second;
  }

  [[nodiscard]] std::vector<PlacedItem> placements(const Json& json) const {
    return list_of(json, "placements", [&](const Json& placed) {
      return PlacedItem{item(placed), required(placed, "x", as_position), required(placed, "y", as_position),
                        static_cast<int>(whole_or(placed, "rotation", 0) % 360)};
    });
  }

  [[nodiscard]] PlannedNest nest(const Json& json, int strips) const {
    const auto medium = std::ranges::find(job_.media, json.at("media").text(), &Medium::id);
    if (medium == job_.media.end())
      throw StrangeLayout(fmt::format("the job has no medium \"{}\"", json.at("media").text()));
    const auto use = [&](const Json& entry) {
      const Count strip = required(entry, "strip", as_whole);
      if (strip < 0 || strip >= strips) throw StrangeLayout(fmt::format("there is no strip {}", strip));
      return StripUse{static_cast<int>(strip), required(entry, "y", as_position)};
    };
    return {static_cast<int>(medium - job_.media.begin()),
            medium->roll ? required(json, "length", as_position) : medium->length.value_or(Decimal()),
            whole_or(json, "repeat", 1),
            placements(json),
            list_of(json, "strips", use),
            list_of(json, "cuts", read_cut)};
  }

  const Job& job_;
  std::unordered_map<std::string_view, int> items_;
};

}  // namespace

void write_result(JsonWriter& out, const Result& result) {
  out.key("format").string("snug-result/1").key("command").string(name_of(result.command));
  out.key("unit").string(name_of(result.job.unit)).key("status").string(kStatusNames[static_cast<int>(result.status)]);
  if (result.value && result.bound) {
    out.key("objective").inline_object().key("name").string(result.objective_name());
    out.key("value").number(*result.value).key("bound").number(*result.bound).end();
  }
  if (result.total && result.total_bound) {
    out.key("total").inline_object().key("setups").number(size_of(result.plan.nests));
    out.key("value").number(*result.total).key("bound").number(*result.total_bound);
    out.key("bound_by").string(result.total_bound_by).end();
  }
  if (result.has_layout()) out.key("coverage").real(result.coverage);
  out.key("method").string(result.method);
  for (const auto& [key, text] :
       {std::pair{"found_by", &result.found_by}, {"bound_by", &result.bound_by}, {"reason", &result.reason}}) {
    if (!text->empty()) out.key(key).string(*text);
  }
  out.key("stopped").string(kStoppedNames[static_cast<int>(result.stopped)]);
  if (result.stopped == Stopped::Memory) out.key("out_of_memory").boolean(true);
  if (result.status == Status::Infeasible) {
    write_tallies(out, "conflict", result.job, result.conflict);
    write_remedies(out, result.remedies);
  }
  write_rule_findings(out, result);
  write_trade(out, result);
  write_plan(out, result);
  write_tallies(out, "unplaced", result.job, result.unplaced);
  if (!result.extra.empty()) write_tallies(out, "extra", result.job, result.extra);
  if (result.statistics) write_statistics(out, *result.statistics);
  write_job(out.key("job"), result.job);
}

std::string result_json(const Result& result) {
  JsonWriter out;
  write_result(out.object(), result);
  return out.end().finish();
}

Result read_result(const Json& json, std::optional<Job> job) {
  check_format(json, "snug-result");
  Result result{job ? std::move(*job) : required(json, "job", read_job)};
  result.command = required(json, "command", [](const Json& name) { return parse_command(name.string()); });
  validate(result.job, result.command);
  result.status = required(json, "status", [](const Json& name) { return choice_of<Status>(name, kStatusNames); });
  if (json.find("stopped") != nullptr)
    result.stopped =
        required(json, "stopped", [](const Json& name) { return choice_of<Stopped>(name, kStoppedNames); });
  if (const Json* memory = json.find("out_of_memory"); memory != nullptr && memory->text() == "true")
    result.stopped = Stopped::Memory;
  for (const auto& [key, text] : {std::pair{"method", &result.method},
                                  {"found_by", &result.found_by},
                                  {"bound_by", &result.bound_by},
                                  {"reason", &result.reason}}) {
    if (const Json* value = json.find(key)) *text = value->text();
  }
  if (const Json* objective = json.find("objective"); objective != nullptr && result.has_layout()) {
    result.value = required(*objective, "value", as_position);
    result.bound = required(*objective, "bound", as_position);
  }
  if (const Json* total = json.find("total"); total != nullptr && result.has_layout()) {
    result.total = required(*total, "value", as_position);
    result.total_bound = required(*total, "bound", as_position);
    if (const Json* source = total->find("bound_by")) result.total_bound_by = source->text();
  }
  const PlanReader reader(result.job);
  result.plan = reader.plan(json);
  result.conflict = reader.tallies(json, "conflict");
  result.remedies = read_remedies(json);
  result.trade = list_of(json, "trade", read_trade_row);
  // Another job may number its rules in another way.
  if (!job) read_rule_findings(json, result);
  const Audit truth = audit(result.job, result.command, result.plan);
  result.extra = truth.extra;
  result.unplaced = json.find("unplaced") != nullptr ? reader.tallies(json, "unplaced") : truth.unplaced;
  result.coverage =
      json.find("coverage") != nullptr ? required(json, "coverage", as_position).to_double() : truth.coverage;
  return result;
}

}  // namespace snug
