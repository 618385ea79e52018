#include "engine/web/worker/request.hpp"

#include <algorithm>
#include <array>

#include "engine/flags/prepress_flags.hpp"
#include "engine/flags/rule_flags.hpp"
#include "instances/error.hpp"

namespace snug::web {
namespace {

using Type = Json::Type;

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

Flags completing_flags() { return rule_flags() + prepress_flags(); }

bool is_set(const Json& request, std::string_view field) {
  const Json* value = request.find(field);
  return value != nullptr && at_place(field, [&] { return value->boolean(); });
}

Path shared(std::string_view name) { return Path("..") / name; }

std::string without_folders(std::string text) {
  return replaced(std::move(text), std::filesystem::current_path().string() + "/", "");
}

}  // namespace snug::web
