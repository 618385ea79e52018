#include <gmock/gmock.h>

#include "fuzz/targets.hpp"

namespace snug {
namespace {

TEST(Fuzz, EverySeedAndFindIsReadOrRefused) {
  for (const FuzzTarget& target : fuzz_targets()) {
    int accepted = 0;
    for (const std::string& input : target.inputs())
      EXPECT_NO_THROW(accepted += target.accepts(input) ? 1 : 0) << target.name << ": " << input.substr(0, 200);
    EXPECT_GE(accepted, 2) << target.name;
  }
}

}  // namespace
}  // namespace snug
