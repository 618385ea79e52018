#include <gmock/gmock.h>

#include "support/readings.hpp"

namespace snug {
namespace {

using testing::HasSubstr;

std::string list_above(const std::string& more) { return "Name,Width,Height,Qty\nGable,560,720,2\n" + more; }

TEST(LaterTables, AreLeftOutWithANote) {
  for (const char* table :
       {"\nHARDWARE\nArticle,Supplier,Price,Count\nHinge,Local,2.40,4\n", "\nArticle,Price,Count\nHinge,2.40,4\n",
        ",,,\nHardware,,,\nHinge,4\nHandle,2\n", "\nBought in\n\nWhat,From,How many\nHinge,Local,4\n",
        "\nStock sheets\nName,Width,Height,Qty\nMDF,1220,2440,5\n", "\nSheet,Width,Height,Price\nMDF,1220,2440,40\n",
        "\nEdge banding\nColour,Length,Thickness\nOak,5000,2\n",
        "\nItem,Qty\nHinge,4\n\nSupplier,Phone\nLocal,555\n"}) {
    ASSERT_EQ(fault_in(list_above(table)), "") << table;
    const Reading reading = read_content(list_above(table), {});
    EXPECT_EQ(items_in(reading), "Gable 560x720 *2") << table;
    EXPECT_THAT(notes_of(reading), HasSubstr("another table, which is left out")) << table;
  }
}

TEST(LaterTables, TakeNoRowFromAListThatGoesOn) {
  for (const char* more :
       {"\nDoor,400,700,1\n", "\nName,Width,Height,Qty\nDoor,400,700,1\n",
        "\nHardware cabinet\nNAME,WIDTH,HEIGHT,QTY\nDoor,400,700,1\n", "\nQty,Name,Height,Width\n1,Door,700,400\n",
        "\nDoors in cm\nName,Width,Height,Qty\nDoor,40,70,1\n", "\nName,Width (cm),Height (cm)\nDoor,40,70\n",
        "\nArticle,Supplier,Count\nHinge,Local,4\n\nDoor,400,700,1\n", "\nHardware\nHinge,4\n\nDoors\nDoor,400,700,1\n",
        "\nHardware\nArticle,Price,Count\nHinge,2,4\n\nDoors\nName,Width,Height,Qty\nDoor,400,700,1\n"}) {
    ASSERT_EQ(fault_in(list_above(more)), "") << more;
    EXPECT_EQ(items_in(list_above(more)), "Gable 560x720 *2; Door 400x700 *1") << more;
  }
}

TEST(LaterTables, AreRefusedWhereTheyMayHoldItems) {
  EXPECT_THAT(fault_in(list_above("\nDoor,tbd,tbd\nShelf,500,300,1\n")), HasSubstr("row 4"));
  EXPECT_THAT(fault_in(list_above("\nName,X,Y,Qty\nShelf,500,300,1\n")), HasSubstr("row 4"));
  EXPECT_THAT(fault_in(list_above("Door\n\nArticle,Price\nHinge,2\n")), HasSubstr("row 3"));
  EXPECT_THAT(fault_in(list_above("\nWidth,Height\n1220,2440\n")), HasSubstr("row 4: another table with sizes"));
  EXPECT_THAT(fault_in(list_above("\nArticle,Price,Count\nHinge,2,4\n\nDoor,400,700\n")), HasSubstr("row 7: it may"));
}

TEST(LaterTables, WereRowsOfTheListInTheFirstRelease) {
  EXPECT_EQ(items_in(list_above("\n,,,,Stock\nName,Width,Height,Qty\nMDF,1220,2440,5\n"), {.first_release = true}),
            "Gable 560x720 *2; MDF 1220x2440 *5");
}

}  // namespace
}  // namespace snug
