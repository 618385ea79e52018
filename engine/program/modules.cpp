#include "engine/program/modules.hpp"

#include <dlfcn.h>
#include <fmt/format.h>

#include <filesystem>

namespace snug {
namespace {

namespace fs = std::filesystem;

/// Modules lie beside the program where it was built, and among the libraries once it is installed.
fs::path path_of(Module module) {
  const fs::path running = "/proc/self/exe";
  const fs::path program = fs::read_symlink(running);
  // A module shares its types with the program, so it must come from the same build.
  if (std::error_code ignored; !fs::equivalent(running, program, ignored))
    throw std::runtime_error("the program was replaced while it ran; start it again");
  const char* name = module == Module::Print ? "print.so" : "server.so";
  const fs::path built = program.parent_path() / "modules" / name;
  return fs::exists(built) ? built : (program.parent_path() / SNUG_INSTALLED_MODULES / name).lexically_normal();
}

}  // namespace

void* counterpart_in(Module module, void* stand_in) {
  Dl_info own{};
  if (dladdr(stand_in, &own) == 0 || own.dli_sname == nullptr) throw std::logic_error("a stand-in is not exported");
  void* handle = dlopen(path_of(module).c_str(), RTLD_NOW);
  void* found = handle != nullptr ? dlsym(handle, own.dli_sname) : nullptr;
  if (found == nullptr) {
    throw std::runtime_error(fmt::format("the module for {} cannot be loaded: {}",
                                         module == Module::Print ? "artwork, PDF and workbooks" : "the workbench",
                                         dlerror()));
  }
  return found;
}

}  // namespace snug
