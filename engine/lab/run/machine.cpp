#include "engine/lab/run/machine.hpp"

#include <fmt/format.h>
#include <link.h>
#include <sys/utsname.h>
#include <unistd.h>

#include <fstream>

#include "instances/job/words.hpp"

namespace snug::lab {
namespace {

std::string processor_name() {
  std::ifstream facts("/proc/cpuinfo");
  for (std::string line; std::getline(facts, line);) {
    if (line.starts_with("model name")) return std::string(trimmed(line.substr(line.find(':') + 1)));
  }
  return "";
}

/// The linker puts a hash of the whole program among its notes.
std::string build_fingerprint() {
  std::string notes;
  dl_iterate_phdr(
      [](dl_phdr_info* program, std::size_t /*size*/, void* text) {
        for (const auto& segment : std::span(program->dlpi_phdr, program->dlpi_phnum)) {
          if (segment.p_type != PT_NOTE) continue;
          // NOLINTNEXTLINE(performance-no-int-to-ptr): the loader gives addresses as numbers
          const auto* bytes = reinterpret_cast<const char*>(program->dlpi_addr + segment.p_vaddr);
          static_cast<std::string*>(text)->append(bytes, segment.p_memsz);
        }
        return 1;  // the libraries follow the program
      },
      &notes);
  return fmt::format("{:08x}", fingerprint(notes) >> 32);
}

}  // namespace

Machine this_machine() {
  utsname names{};
  uname(&names);
  return {names.nodename, processor_name(), fmt::format("{} {} {}", names.sysname, names.release, names.machine),
          sysconf(_SC_NPROCESSORS_ONLN), build_fingerprint()};
}

}  // namespace snug::lab
