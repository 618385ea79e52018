// The starter is the program as far as plain jobs of rectangles need it; see stages.cmake.

#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <string>
#include <vector>

#include "engine/flags/arguments.hpp"
#include "engine/program/modules.hpp"

// The starter has no modules.
void snug::hold_modules() {}

/// Every function that the starter lacks is this one. It hands the whole command back to `scripts/snug`, which builds
/// the program and runs that.
extern "C" [[noreturn]] void snug_start_over() {
  std::ifstream line("/proc/self/cmdline");
  std::vector<std::string> words;
  for (std::string word; std::getline(line, word, '\0');) words.push_back(word);
  std::vector<char*> pointers;
  pointers.reserve(words.size() + 1);
  for (std::string& word : words) pointers.push_back(word.data());
  pointers.push_back(nullptr);
  for (const int signal : {SIGPIPE, SIGXFSZ}) std::signal(signal, SIG_DFL);
  const char* script = std::getenv("SNUG_START_OVER");
  if (script != nullptr) execv(script, pointers.data());
  std::fputs("snug: this needs the whole program; run it with scripts/snug\n", stderr);
  std::_Exit(static_cast<int>(snug::Exit::Failure));
}
