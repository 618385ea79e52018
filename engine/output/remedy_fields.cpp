#include "engine/output/remedy_fields.hpp"

#include "instances/read/job_file.hpp"

namespace snug {
namespace {

void write_edit(JsonWriter& out, const JobEdit& edit) {
  out.inline_object();
  if (!edit.item.empty()) out.key("item").string(edit.item);
  if (!edit.medium.empty()) out.key("medium").string(edit.medium);
  if (edit.rule) out.key("rule").number(Count{*edit.rule});
  if (!edit.field.empty()) out.key("field").string(edit.field);
  if (const auto* on = std::get_if<bool>(&edit.value)) out.key("value").boolean(*on);
  if (const auto* number = std::get_if<Decimal>(&edit.value)) out.key("value").number(*number);
  if (const auto* word = std::get_if<std::string>(&edit.value)) out.key("value").string(*word);
  out.end();
}

JobEdit read_edit(const Json& json) {
  const auto text = [&](const char* key) { return json.find(key) != nullptr ? json.at(key).string() : ""; };
  JobEdit edit{.field = text("field"), .item = text("item"), .medium = text("medium")};
  if (const Json* rule = json.find("rule")) edit.rule = static_cast<int>(rule->number().units(0, Round::Down));
  const Json* value = json.find("value");
  if (value == nullptr) return edit;
  if (value->is(Json::Type::Boolean)) {
    edit.value = value->boolean();
  } else if (value->is(Json::Type::Number)) {
    edit.value = value->number();
  } else {
    edit.value = value->string();
  }
  return edit;
}

}  // namespace

void write_remedies(JsonWriter& out, const std::vector<Remedy>& remedies) {
  out.key("remedies").array();
  for (const Remedy& remedy : remedies) out.string(remedy.text);
  out.end();
  if (remedies.empty()) return;
  out.key("remedy_edits").array();
  for (const Remedy& remedy : remedies) {
    out.array();
    for (const JobEdit& edit : remedy.edits) write_edit(out, edit);
    out.end();
  }
  out.end();
}

std::vector<Remedy> read_remedies(const Json& result) {
  std::vector<Remedy> remedies = list_of(result, "remedies", [](const Json& text) { return Remedy{text.string()}; });
  const auto edits = list_of(result, "remedy_edits", [](const Json& list) {
    std::vector<JobEdit> all;
    for (const Json& edit : list.array()) all.push_back(read_edit(edit));
    return all;
  });
  for (std::size_t at = 0; at < std::min(remedies.size(), edits.size()); ++at) remedies[at].edits = edits[at];
  return remedies;
}

}  // namespace snug
