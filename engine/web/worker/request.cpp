#include "engine/web/worker/request.hpp"

#include <algorithm>
#include <array>

#include "engine/web/jobs/folder.hpp"
#include "instances/job/artwork.hpp"
#include "instances/job/words.hpp"
#include "instances/read/job_file.hpp"

namespace snug::web {
namespace {

using Type = Json::Type;

constexpr std::string_view kTextFields =
    "format|unit|id|kind|material|file|path|order|due|name|axis|term|first_cut|duplex|of|"
    "layer|ink|stroke|fill|line_type|font|role|text|anchor|svg";
/// In a rule these hold ids, which stay text even if they look like numbers.
constexpr std::array<std::string_view, 4> kIdLists{"items", "first", "then", "groups"};
constexpr std::array<std::string_view, 15> kLengthFields{
    "width", "height", "max_length", "gap",        "margin",           "bleed", "x", "y", "left",
    "right", "bottom", "top",        "setup_cost", "max_strip_height", "within"};

std::string scalar(const Json& json) {
  return json.is(Type::Number) || json.is(Type::Boolean) ? json.text() : json.string();
}

std::vector<std::string> values_of(const Json& json, const Flag& flag) {
  if (flag.type.empty()) {
    const std::string text = scalar(json);
    if (text != "true" && text != "false") refuse("expected true or false");
    return std::vector<std::string>(text == "true" ? 1 : 0);
  }
  if (!flag.repeated || (!json.is(Type::Object) && !json.is(Type::Array))) return {scalar(json)};
  std::vector<std::string> values;
  if (json.is(Type::Array)) {
    std::ranges::transform(json.array(), std::back_inserter(values), scalar);
    return values;
  }
  for (const std::string& key : json.keys()) values.push_back(key + "=" + scalar(json.at(key)));
  return values;
}

std::string shell_word(const std::string& text) {
  const auto plain = [](unsigned char letter) {
    return std::isalnum(letter) != 0 || std::string_view("-_.,=+").find(letter) != std::string_view::npos;
  };
  return !text.empty() && std::ranges::all_of(text, plain) ? text : "'" + replaced(text, "'", R"('\'')") + "'";
}

void write_text(JsonWriter& out, std::string_view field, const std::string& text, Unit unit) {
  if (is_one_of(field, kTextFields) || std::ranges::count(kIdLists, field) != 0 || text == "any") {
    out.string(text);
  } else if (const auto number = Decimal::parse(trimmed(text))) {
    out.number(*number);
  } else if ((field == "overrun" || field == "slack") && text.ends_with('%')) {
    write_text(out, "", text.substr(0, text.size() - 1), unit);
  } else if (std::ranges::count(kLengthFields, field) != 0) {
    out.number(parse_measure(text).in(unit));
  } else {
    refuse("\"{}\" is not a number", text);
  }
}

/// Copies `json`, the value of `field`, with numbers in place of the texts that stand for them.
void write_plain(JsonWriter& out, std::string_view field, const Json& json, Unit unit) {
  if (json.is(Type::Object)) {
    out.inline_object();
    for (const std::string& key : json.keys()) {
      const Json* value = json.find(key);
      if (value == nullptr) continue;
      const auto write = [&] { write_plain(out.key(key), key, *value, unit); };
      at_field(key, write, !value->is(Type::Object) && !value->is(Type::Array));
    }
    out.end();
  } else if (json.is(Type::Array)) {
    out.array();
    const std::string_view inner = std::ranges::count(kIdLists, field) != 0 ? field : "";
    each_entry(json.array(), field, [&](const Json& entry) { write_plain(out, inner, entry, unit); });
    out.end();
  } else if (json.is(Type::Boolean)) {
    out.boolean(json.boolean());
  } else {
    write_text(out, field, scalar(json), unit);
  }
}

}  // namespace

void check_request(const Json& request, const std::vector<std::string>& fields) {
  for (const std::string& key : request.keys()) {
    if (std::ranges::count(fields, key) == 0) refuse("the request has no field \"{}\"{}", key, hint(key, fields));
  }
}

Flags options_among(Flags flags) {
  std::erase_if(flags, [](const Flag& flag) {
    return std::ranges::any_of(std::array{"FILE", "FOLDER", "DIR", "PATH"},
                               [&](const char* word) { return flag.type.find(word) != std::string::npos; });
  });
  return flags;
}

Arguments arguments_of(const Json& request, const Flags& flags) {
  Arguments arguments;
  const Json* options = request.find("options");
  if (options == nullptr) return arguments;
  const Flags allowed = options_among(flags);
  std::vector<std::string> names;
  for (const Flag& flag : allowed) names.push_back(flag.name.substr(2));
  for (const std::string& key : at_place("options", [&] { return options->keys(); })) {
    const auto flag = std::ranges::find(allowed, "--" + key, &Flag::name);
    if (flag == allowed.end()) refuse("there is no option \"{}\"{}", key, hint(key, names));
    if (const Json* value = options->find(key))
      arguments.values[flag->name] = at_place(flag->name, [&] { return values_of(*value, *flag); });
  }
  return arguments;
}

std::string as_typed(const Arguments& arguments, const Flags& flags) {
  std::string line;
  for (const Flag& flag : flags) {
    for (const std::string& value : arguments.all(flag.name))
      line += " " + flag.name + (flag.type.empty() ? "" : " " + shell_word(value));
  }
  return line;
}

void keep_bare_names(Job& job) {
  for (Item& item : job.items) {
    rename_files(item, [&](const std::string& file) {
      std::string name = file.substr(file.find_last_of("/\\") + 1);
      const std::string_view field = file == item.artwork->file ? "file" : "back";
      if (!is_bare_name(name))
        at_entry(job.items, item, [&] { at_field(field, [&] { refuse("\"{}\" names no file", file); }); });
      return name;
    });
  }
}

Job job_of(const Json& json) {
  const Json* named = json.find("unit");
  const Unit unit = named == nullptr ? Unit::Millimetre : at_field("unit", [&] { return parse_unit(named->string()); });
  JsonWriter out;
  write_plain(out, "", json, unit);
  Job job = read_job(Json::parse(out.finish()));
  keep_bare_names(job);
  return job;
}

}  // namespace snug::web
