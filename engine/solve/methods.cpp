#include "engine/solve/methods.hpp"

#include "fallback/papers/methods.hpp"
#include "fallback/search/greedy.hpp"
#include "hybrid/smt/methods.hpp"
#include "instances/error.hpp"
#include "instances/job/words.hpp"

namespace snug {

const std::vector<Method>& methods() {
  static const std::vector<Method> kTable = [] {
    std::vector<Method> table{auto_method(),   smt_basic_method(), smt_coverage_method(),  smt_hybrid_method(),
                              greedy_method(), first_fit_method(), floor_ceiling_method(), backtracking_method(),
                              ga_all_method(), ga_greedy_method(), pso_method(),           combination_method()};
    table.push_back(smt_ga_method());
    for (Method& method : skyline_rule_methods()) table.push_back(std::move(method));
    table.insert(table.end(),
                 {skyline_ga_method(), skyline_sa_method(), deck_ga_method(), graph_search_method(), drop_ga_method()});
    return table;
  }();
  return kTable;
}

const Method& default_method() {
  static const Method kAuto = auto_method();
  return kAuto;
}

const Method& find_method(std::string_view name) {
  if (name == default_method().name) return default_method();
  std::vector<std::string> names;
  for (const Method& method : methods()) {
    if (method.name == name) return method;
    names.push_back(method.name);
  }
  refuse("there is no method \"{}\"{}", name, hint(name, names));
}

}  // namespace snug
