#pragma once

#include "instances/runtime/method.hpp"

namespace snug {

/// The method table. `auto` is first.
const std::vector<Method>& methods();
/// `auto`, without the work of building the table.
const Method& default_method();
/// Refuses an unknown name.
const Method& find_method(std::string_view name);

Method auto_method();
Method combination_method();
Method smt_ga_method();

}  // namespace snug
