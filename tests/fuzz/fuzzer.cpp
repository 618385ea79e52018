// libFuzzer's entry points. SNUG_FUZZ_CORPUS is a folder that is named after its target; see scripts/fuzz.
#include <algorithm>
#include <cstdint>
#include <filesystem>
#include <fstream>

#include "fuzz/targets.hpp"

namespace {

const snug::FuzzTarget* target = nullptr;

}  // namespace

extern "C" int LLVMFuzzerInitialize(int* /*count*/, char*** /*words*/) {
  const char* folder = std::getenv("SNUG_FUZZ_CORPUS");
  const std::filesystem::path corpus = folder != nullptr ? folder : "";
  const auto found = std::ranges::find(snug::fuzz_targets(), corpus.filename().string(), &snug::FuzzTarget::name);
  if (found == snug::fuzz_targets().end()) throw std::invalid_argument("SNUG_FUZZ_CORPUS names no target");
  target = &*found;
  int number = 0;
  for (const std::string& input : target->inputs())
    std::ofstream(corpus / ("seed-" + std::to_string(++number))) << input;
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  target->accepts({reinterpret_cast<const char*>(data), size});
  return 0;
}
