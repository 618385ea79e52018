#include <gmock/gmock.h>

#include "support/readings.hpp"

namespace snug {
namespace {

TEST(Grain, AlongTheWidthPutsThatSideAlongTheSheetsHeight) {
  for (const std::string word :
       {"width", "W", "along the width", "across", "Quer", "Breite", "largeur", "horizontal"}) {
    EXPECT_EQ(items_in("name,length,width,grain\na,150,900," + word), "a 150x900 *1 fixed") << word;
  }
  for (const std::string word : {"length", "L", "yes", "v", "längs", "along"}) {
    EXPECT_EQ(items_in("name,length,width,grain\na,150,900," + word), "a 900x150 *1 fixed") << word;
  }
  EXPECT_EQ(items_in("name,length,width,grain\na,150,900,width", {.first_release = true}), "a 900x150 *1 fixed");
}

TEST(Grain, FollowsTheTitlesOfTheSides) {
  EXPECT_EQ(items_in("name,length,height,grain\na,1,2,length\nb,1,2,height"), "a 2x1 *1 fixed; b 1x2 *1 fixed");
  EXPECT_EQ(items_in("name,size,grain\na,1x2,width"), "a 2x1 *1 fixed");
  EXPECT_EQ(items_in("name,w,h,grain\na,1,2,width\nb,3,4,\nTotal,4,6"), "a 2x1 *1 fixed; b 3x4 *1");
}

TEST(Grain, ReadsAnHByTheOtherRows) {
  EXPECT_EQ(items_in("name,w,h,grain\na,1,2,h\nb,1,2,v"), "a 2x1 *1 fixed; b 1x2 *1 fixed");
  EXPECT_EQ(items_in("name,w,h,grain\na,1,2,h\nb,1,2,w"), "a 1x2 *1 fixed; b 2x1 *1 fixed");
  EXPECT_THAT(notes_of(read_content("name,w,h,grain\na,1,2,h", {})), testing::HasSubstr("row 2 has a grain that is"));
}

}  // namespace
}  // namespace snug
