#pragma once

#include <set>

#include "engine/flags/arguments.hpp"
#include "engine/lab/run/temporary.hpp"
#include "instances/job/job.hpp"

namespace snug::lab {

struct Instance {
  std::string name;
  std::string job;  // the fingerprint of its content
  Command question = Command::Pack;
  Count items = 0;
  Count offset = 0, length = 0;  // of its text
};

/// The flags that say which instances there are, and what is asked of them.
Flags instance_flags();

/// The jobs of an experiment, with the job flags applied. Their texts stay on disk, to keep the harness small.
class InstanceSet {
 public:
  /// Reads the inputs, and makes what `--generate` names.
  explicit InstanceSet(const Arguments& arguments);

  [[nodiscard]] const std::vector<Instance>& all() const { return instances_; }
  [[nodiscard]] const std::vector<std::string>& files() const { return files_; }
  /// As a job file.
  [[nodiscard]] std::string text_of(const Instance& instance) const;

 private:
  void add(const Arguments& arguments, const std::string& name, Command question, Job job);
  void add_file(const Arguments& arguments, const std::string& path, const std::string& prefix);
  void add_folder(const Arguments& arguments, const std::string& folder);
  void add_generated(const Arguments& arguments, const std::string& recipe);

  TemporaryFile texts_;
  std::vector<Instance> instances_;
  std::vector<std::string> files_;
  std::set<std::string> seen_;
};

}  // namespace snug::lab
