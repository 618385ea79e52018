#include "instances/runtime/settings.hpp"

#include <algorithm>

#include "instances/error.hpp"
#include "instances/job/decimal.hpp"
#include "instances/job/words.hpp"

namespace snug {
namespace {

std::string checked(const Parameter& parameter, std::string value) {
  if (parameter.choices.empty()) {
    const auto number = Decimal::parse(value);
    if (!number || number->to_double() < parameter.least || number->to_double() > parameter.most ||
        (parameter.whole && !number->has_at_most(0))) {
      refuse("\"{}\" is not a {}number from {} to {}", value, parameter.whole ? "whole " : "", parameter.least,
             parameter.most);
    }
    return value;
  }
  if (parameter.choices.front() == "on") {
    if (value == "true" || value == "yes" || value == "1") return "on";
    if (value == "false" || value == "no" || value == "0") return "off";
  }
  if (std::ranges::count(parameter.choices, value) == 0) {
    refuse("\"{}\" is no choice{}", value, hint(value, parameter.choices));
  }
  return value;
}

}  // namespace

Parameter switch_parameter(std::string name, bool initial, std::string help) {
  return {std::move(name), initial ? "on" : "off", std::move(help), {"on", "off"}};
}

Parameter choice_parameter(std::string name, std::vector<std::string> choices, std::string help) {
  std::string initial = choices.front();
  return {std::move(name), std::move(initial), std::move(help), std::move(choices)};
}

Parameter whole_parameter(std::string name, int initial, int least, int most, std::string help) {
  Parameter parameter = real_parameter(std::move(name), initial, least, most, std::move(help));
  parameter.whole = true;
  return parameter;
}

Parameter real_parameter(std::string name, double initial, double least, double most, std::string help) {
  return {std::move(name), fmt::format("{}", initial), std::move(help), {}, least, most};
}

Parameters operator+(Parameters first, const Parameters& second) {
  for (const Parameter& parameter : second) {
    if (std::ranges::count(first, parameter.name, &Parameter::name) == 0) first.push_back(parameter);
  }
  return first;
}

Settings::Settings(const Parameters& parameters, const Values& changes) {
  std::vector<std::string> names;
  for (const Parameter& parameter : parameters) {
    values_[parameter.name] = parameter.initial;
    names.push_back(parameter.name);
  }
  for (const auto& change : changes) {
    const std::string& name = change.first;
    const auto parameter = std::ranges::find(parameters, name, &Parameter::name);
    if (parameter == parameters.end()) {
      refuse("there is no parameter \"{}\"{}", name, names.empty() ? "; it has none" : hint(name, names));
    }
    values_[name] = at_place(name, [&] { return checked(*parameter, change.second); });
  }
}

const std::string& Settings::word(std::string_view name) const {
  const auto found = values_.find(name);
  if (found == values_.end()) throw std::logic_error(fmt::format("the parameter {} is not declared", name));
  return found->second;
}

double Settings::real(std::string_view name) const {
  return Decimal::parse(word(name)).value_or(Decimal()).to_double();
}

}  // namespace snug
