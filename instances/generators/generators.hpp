#pragma once

#include <functional>

#include "instances/job/job.hpp"
#include "instances/job/plan.hpp"
#include "instances/random.hpp"
#include "instances/runtime/settings.hpp"

namespace snug {

struct Generated {
  Job job;
  Command command = Command::Pack;  // the question that such a job usually asks
  std::optional<Plan> solution;     // the layout that the job was made from, if it was
};

/// A row of the table of kinds. Generators use whole numbers only, so a seed gives the same job on every platform.
struct Generator {
  std::string name, help;
  Parameters parameters;
  std::function<Generated(const Settings&, Random&)> make;
};

const std::vector<Generator>& generators();
const Generator& find_generator(std::string_view kind);

/// Refuses an unknown kind or parameter, and a value out of range.
Generated generate(std::string_view kind, const Settings::Values& values, std::uint64_t seed);

/// What no layout of a generated job's items takes less than, by their area alone: sheets, or the roll's length.
Decimal material_by_area(const Job& job);

}  // namespace snug
