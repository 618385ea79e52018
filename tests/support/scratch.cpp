#include "support/scratch.hpp"

#include <fmt/format.h>
#include <sys/wait.h>

#include <filesystem>

#include "engine/output/files.hpp"
#include "instances/read/text_file.hpp"

namespace snug {

std::string source_path(const std::string& path) { return SNUG_SOURCE "/" + path; }

Scratch::Scratch() : folder_((std::filesystem::temp_directory_path() / "snug-test-XXXXXX").string()) {
  if (mkdtemp(folder_.data()) == nullptr) throw std::runtime_error("no temporary folder");
}

Scratch::~Scratch() {
  std::error_code ignored;
  std::filesystem::remove_all(folder_, ignored);
}

void Scratch::write(const std::string& name, const std::string& content) const { write_file(path(name), content); }

std::string Scratch::read(const std::string& name) const { return read_bytes(path(name)); }

Scratch::Outcome Scratch::run(const std::string& command) const {
  const std::string line = fmt::format("cd '{}' && PATH='{}':$PATH examples='{}' && ({}) >.out 2>.err", folder_,
                                       std::filesystem::path(SNUG_PROGRAM).parent_path().string(),
                                       source_path("instances/examples"), command);
  const int status = std::system(line.c_str());  // NOLINT(bugprone-command-processor): tests use the shell
  return {WEXITSTATUS(status), read(".out"), read(".err")};
}

}  // namespace snug
