#include <gmock/gmock.h>

#include "support/jobs.hpp"

namespace snug {
namespace {

using testing::HasSubstr;

TEST(Decimal, AddsExactly) { EXPECT_EQ((number("0.1") + number("0.2")).text(), "0.3"); }

TEST(Decimal, ReadsEveryNotationAndNothingElse) {
  EXPECT_EQ(number("1.5e3").text(), "1500");
  EXPECT_EQ(number("-.250").text(), "-0.25");
  for (const char* text : {"", "-", "1.2.3", "1e", "nan", "1e400", "12abc"}) EXPECT_FALSE(Decimal::parse(text)) << text;
}

TEST(Decimal, RoundsDigitsBeyondItsOwnTheRightWay) {
  const Decimal fine = number("1.0000000000000000000000001");
  EXPECT_TRUE(fine.units(6, Round::Up) == 1'000'001);
  EXPECT_TRUE(fine.units(6, Round::Down) == 1'000'000);
}

TEST(Units, ReadsLengthsAsPeopleWriteThem) {
  for (const auto& [text, millimetres] : {std::pair{"1.6m", "1600"},
                                          {"54 in", "1371.6"},
                                          {"23 1/2\"", "596.9"},
                                          {"2' 3\"", "685.8"},
                                          {"72pt", "25.4"},
                                          {"12", "12"}}) {
    EXPECT_EQ(parse_measure(text).in(Unit::Millimetre).text(), millimetres) << text;
  }
  EXPECT_THAT(refusal([] { parse_measure("12 furlongs"); }), HasSubstr("12 furlongs"));
}

TEST(Units, KnowsPaperNamesAndSharedUnits) {
  EXPECT_EQ(parse_dimensions("SRA3")[1].in(Unit::Centimetre).text(), "45");
  EXPECT_EQ(parse_dimensions("50 x 70 cm")[0].in(Unit::Millimetre).text(), "500");
}

}  // namespace
}  // namespace snug
