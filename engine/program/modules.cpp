#include "engine/program/modules.hpp"

#include <dlfcn.h>
#include <fcntl.h>
#include <fmt/format.h>
#include <sys/auxv.h>
#include <unistd.h>

#include <array>
#include <filesystem>

namespace snug {
namespace {

namespace fs = std::filesystem;

constexpr const char* kRunning = "/proc/self/exe";
constexpr const char* kParentsModule = "SNUG_PRINT_MODULE";

/// A module shares its types with the program, so both must be of one build. Its file is therefore opened at the start,
/// and an upgrade while the program runs does no harm.
class ModuleFile {
 public:
  explicit ModuleFile(const char* name) {
    std::error_code error;
    fs::path program = fs::read_symlink(kRunning, error);
    const bool replaced = !error && !fs::equivalent(kRunning, program, error);
    // NOLINTNEXTLINE(performance-no-int-to-ptr): that is how the kernel hands it over
    if (program.empty()) program = fs::canonical(reinterpret_cast<const char*>(getauxval(AT_EXECFN)), error);
    path_ = program.parent_path() / "modules" / name;
    if (!fs::exists(path_, error)) path_ = (program.parent_path() / SNUG_INSTALLED_MODULES / name).lexically_normal();
    // Only a server starts a program that has been replaced, and it still holds the module that goes with that.
    if (const char* parents = std::getenv(kParentsModule); replaced) path_ = parents != nullptr ? parents : "";
    file_ = open(path_.c_str(), O_RDONLY | O_CLOEXEC);
  }

  [[nodiscard]] std::string held() const { return fmt::format("/proc/{}/fd/{}", getpid(), file_); }

  /// Debuggers know a module by its own path, so that serves for as long as it leads to the same file.
  [[nodiscard]] std::string path() const {
    std::error_code error;
    return fs::exists(held(), error) && !fs::equivalent(held(), path_, error) ? held() : path_.string();
  }

 private:
  fs::path path_;
  int file_ = -1;
};

const ModuleFile& file_of(Module module) {
  static const std::array kFiles{ModuleFile("print.so"), ModuleFile("server.so")};
  return kFiles[static_cast<int>(module)];
}

}  // namespace

void hold_modules() { file_of(Module::Print); }

void share_modules_with_children() { setenv(kParentsModule, file_of(Module::Print).held().c_str(), 1); }

void* counterpart_in(Module module, void* stand_in) {
  Dl_info own{};
  if (dladdr(stand_in, &own) == 0 || own.dli_sname == nullptr) throw std::logic_error("a stand-in is not exported");
  const std::string path = file_of(module).path();
  if (path.empty()) throw std::runtime_error("the program was replaced as it started; run it again");
  void* handle = dlopen(path.c_str(), RTLD_NOW);
  void* found = handle != nullptr ? dlsym(handle, own.dli_sname) : nullptr;
  if (found == nullptr) {
    throw std::runtime_error(fmt::format("the module for {} cannot be loaded: {}",
                                         module == Module::Print ? "artwork, PDF and workbooks" : "the workbench",
                                         dlerror()));
  }
  return found;
}

}  // namespace snug
