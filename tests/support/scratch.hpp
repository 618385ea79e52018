#pragma once

#include <string>

namespace snug {

/// A path in the project, such as `instances/examples`.
std::string source_path(const std::string& path);

/// A temporary folder, and a shell in it in which `snug` is the program under test.
class Scratch {
 public:
  struct Outcome {
    int status;
    std::string out, err;
  };

  Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch();

  [[nodiscard]] std::string path(const std::string& name) const { return folder_ + "/" + name; }
  void write(const std::string& name, const std::string& content) const;
  [[nodiscard]] std::string read(const std::string& name) const;
  [[nodiscard]] Outcome run(const std::string& command) const;

 private:
  std::string folder_;
};

}  // namespace snug
