#pragma once

#include "instances/error.hpp"
#include "instances/read/json.hpp"

namespace snug::web {

/// The complaint about the first of some images that state no resolution.
class UnknownResolutions : public InputError {
 public:
  explicit UnknownResolutions(std::vector<std::string> files);

  std::vector<std::string> images;
};

/// These two answer with a job.
void read_task(const Json& request);
void generate_task(const Json& request);

}  // namespace snug::web
