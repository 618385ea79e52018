#include "instances/generators/suites.hpp"

#include <array>

#include "instances/error.hpp"
#include "instances/job/words.hpp"

namespace snug {
namespace {

using SuiteValues = Settings::Values;

/// Rises evenly from `least` at the first of `places` to `most` at the last.
std::string rising(int place, int places, int least, int most) {
  return std::to_string(least + (2 * place * (most - least) + places - 1) / (2 * (places - 1)));
}

const char* on_if(bool condition) { return condition ? "on" : "off"; }
const char* roll_if(bool condition) { return condition ? "roll" : "sheet"; }

SuiteValues small_shop_case(int place) {
  return {{"count", std::to_string(5 + place / 2 % 6)},
          {"media", roll_if(place % 2 == 0)},
          {"endless", "on"},
          {"varied", "on"},
          {"rotate", on_if(place % 7 != 6)}};
}

SuiteValues tight_case(int place) { return {{"count", rising(place, 20, 9, 20)}, {"rotate", on_if(place % 3 != 0)}}; }

SuiteValues shop_case(int place) {
  return {{"media", roll_if(place % 3 != 2)},
          {"endless", on_if(place % 3 == 0)},
          {"varied", "on"},
          {"rotate", on_if(place % 7 != 6)}};
}

SuiteValues runs_case(int place) {
  return {{"count", std::array{"5", "12", "20", "40"}[place]}, {"media", roll_if(place % 2 == 1)}};
}

SuiteValues rules_case(int place) {
  const bool roll = place % 3 == 0;
  return {{"count", roll ? rising(place / 3, 8, 8, 14) : rising(place - 1, 23, 12, 31)}, {"media", roll_if(roll)}};
}

SuiteValues orders_case(int place) {
  return {{"count", std::array{"40", "120", "300", "1000"}[place]}, {"media", roll_if(place == 1)}};
}

SuiteValues gangs_case(int place) {
  return {{"plates", std::to_string(place + 1)}, {"sizes", std::to_string(2 + place % 2)}};
}

SuiteValues labels_case(int place) { return {{"shape", std::array{"round", "rounded", "drop", "star"}[place]}}; }

}  // namespace

const std::vector<Suite>& suites() {
  static const std::vector<Suite> kTable{
      {"shop-small", "shop", "5 to 10 items, on rolls and sheets", 30, small_shop_case},
      {"shop-tight", "tight", "9 to 20 large items on a roll", 20, tight_case},
      {"shop", "shop", "2 to 280 items, on rolls and sheets", 50, shop_case},
      {"runs", "runs", "5 to 40 designs in print runs", 4, runs_case},
      {"rules", "rules", "8 to 31 items under random rules", 24, rules_case},
      {"orders", "orders", "40 to 1,000 items under planted rules", 4, orders_case},
      {"gangs", "gangs", "1 to 4 planted plates", 4, gangs_case},
      {"labels", "labels", "thousands of one outline", 4, labels_case}};
  return kTable;
}

const Suite& find_suite(std::string_view name) {
  std::vector<std::string> names;
  for (const Suite& suite : suites()) {
    if (suite.name == name) return suite;
    names.push_back(suite.name);
  }
  refuse("there is no suite \"{}\"{}", name, hint(name, names));
}

}  // namespace snug
