#include <malloc.h>

#include <algorithm>
#include <csignal>
#include <cstdio>

#include "engine/cli/commands.hpp"
#include "engine/flags/parser.hpp"
#include "engine/output/summary.hpp"
#include "engine/program/modules.hpp"
#include "instances/error.hpp"

namespace {

int fail(snug::Exit status, const std::exception& error) {
  std::fprintf(stderr, "snug: %s\n", snug::printable(error.what()).c_str());
  return static_cast<int>(status);
}

}  // namespace

int main(int count, char** words) {
  // A closed pipe or a file size limit is then an error that can be reported.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  // Clp and Z3 free and take large blocks all the time; handing each back to the kernel costs a fifth of the run.
  mallopt(M_MMAP_THRESHOLD, 16 << 20);
  mallopt(M_TRIM_THRESHOLD, 64 << 20);
  try {
    snug::hold_modules();
    // A run that solves a job has no use for the flags of the other commands.
    std::vector<snug::Subcommand> table = snug::solving_commands();
    if (count < 2 || std::ranges::count(table, words[1], &snug::Subcommand::name) == 0) table = snug::subcommands();
    const auto arguments = snug::parse_arguments(table, count, words);
    if (!arguments) return 0;
    return static_cast<int>(std::ranges::find(table, arguments->command, &snug::Subcommand::name)->run(*arguments));
  } catch (const snug::InputError& error) {
    return fail(snug::Exit::BadInput, error);
  } catch (const std::bad_alloc&) {
    std::fputs("snug: there is not enough memory\n", stderr);
    return static_cast<int>(snug::Exit::Failure);
  } catch (const std::exception& error) {
    return fail(snug::Exit::Failure, error);
  }
}
