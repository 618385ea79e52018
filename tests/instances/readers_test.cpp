#include <gmock/gmock.h>

#include "instances/readers/input.hpp"
#include "support/jobs.hpp"
#include "support/scratch.hpp"

namespace snug {
namespace {

using testing::AllOf;
using testing::HasSubstr;

Job read(const std::string& content) {
  const Scratch scratch;
  scratch.write("input", content);
  return read_input(scratch.path("input"), Unit::Millimetre).job;
}

std::string fault_in(const std::string& content) {
  return refusal([&] { read(content); });
}

std::string utf16(const std::string& ascii) {
  std::string bytes = "\xFF\xFE";
  for (const char letter : ascii) bytes.append({letter, '\0'});
  return bytes;
}

TEST(CutList, ReadsTheSameHoweverItWasSaved) {
  const std::string clean =
      text_of(read("id,width,height,quantity,rotate\nDoor,400,720,2,no\nShelf,282.5,564,4,yes\n"));
  for (const std::string& saved : {
           std::string("\xEF\xBB\xBFID, Width, Height, Quantity, Rotate\r\nDoor, 400, 720, 2, false\r\n\r\nShelf, "
                       "282.5, 564, 4,"),
           std::string("Zuschnitt\n\nNr.;Bezeichnung;Breite;H\xF6he;Anzahl;Drehen\n1;Door;400;720;2;nein\n2;Shelf;282,"
                       "5;564;4;ja\nSumme;;;;6\n"),
           std::string("\"name\",\"qty\",\"width (cm)\",\"length "
                       "(cm)\",\"grain\"\r\"Door\",2,40,72,v\r\"Shelf\",4,28.25,56.4,\r"),
           std::string("name,size,copies,can rotate\nDoor,40 x 72 cm,1,0\nShelf,282.5x564,4,1\nDoor,400x720,1,0\n"),
           std::string(
               "id,width,height,quantity,rotate\nDoor,400,720,2,no\nShelf,282.5,564,4,yes\nTotal,682.5,1284,6,\n"),
           utf16("id\theight\twidth\tquantity\trotate\nDoor\t720\t400\t2\tno\nShelf\t564\t282.5\t4\tyes\n"),
       }) {
    EXPECT_EQ(text_of(read(saved)), clean) << saved;
  }
}

TEST(CutList, TellsThousandsFromFractions) {
  const Item item = read("width;height;quantity\n1 200,5;1 1/2;12 000\n").items[0];
  EXPECT_EQ(item.width.text(), "1200.5");
  EXPECT_EQ(item.height.text(), "1.5");
  EXPECT_EQ(item.quantity, 12000);
}

TEST(CutList, NamesTheFileTheRowTheColumnAndTheCause) {
  const std::string head = "id,width,height,quantity\na,1,1,1\n";
  EXPECT_THAT(fault_in(head + "b,0,5,1"), AllOf(HasSubstr("input: row 3"), HasSubstr("width"), HasSubstr("above 0")));
  EXPECT_THAT(fault_in(head + "b,5,-2,1"), AllOf(HasSubstr("row 3"), HasSubstr("height")));
  EXPECT_THAT(fault_in(head + "b,,5,1"), HasSubstr("empty"));
  EXPECT_THAT(fault_in(head + "b,wide,5,1"), HasSubstr("\"wide\" is not a length"));
  EXPECT_THAT(fault_in(head + "b,5,5,2.5"), HasSubstr("quantity"));
  EXPECT_THAT(fault_in(head + "a,5,5,1"), HasSubstr("\"a\" is used twice"));
  EXPECT_THAT(fault_in(head + "b,\"1,500\",5,1"), HasSubstr("could mean 1.5 or 1500"));
  EXPECT_THAT(fault_in(head + "b,5,5,5,1"), HasSubstr("5 cells"));
  EXPECT_THAT(fault_in(head + "\"b,5,5,1"), HasSubstr("never closed"));
}

TEST(CutList, RefusesWhatItWouldOtherwiseMisread) {
  EXPECT_THAT(fault_in("id,width,height,quantiy\na,1,1,9"), HasSubstr("did you mean \"quantity\""));
  EXPECT_THAT(fault_in("id,width,height,material\na,1,1,oak\nb,1,1,ash"), HasSubstr("several materials"));
  EXPECT_THAT(fault_in("id,width,height,file\na,1,1,a.pdf"), HasSubstr("not supported"));
  EXPECT_THAT(fault_in("id,width,height\na,1,1\nb,1,1\nTotal,3,3"), HasSubstr("looks like totals"));
  EXPECT_THAT(fault_in("a,1,1\n"), HasSubstr("header"));
  EXPECT_THAT(fault_in(""), HasSubstr("empty"));
}

TEST(Packr, TakesHeightBeforeWidthAndNoRotation) {
  const Job job = read("30,12,NA\n1,12,7\n");
  EXPECT_EQ(job.media[0].width.text(), "30");
  EXPECT_EQ(job.items[0].width.text(), "7");
  EXPECT_EQ(job.items[0].height.text(), "12");
  EXPECT_FALSE(job.items[0].rotate);
}

TEST(JobFile, KeepsEveryFieldThroughWritingAndReading) {
  const std::string text = text_of(job_of(
      R"({"unit": "in", "media": [{"id": "é\"", "kind": "sheet", "width": 48, "height": 96.000001, "quantity": 3}],
      "gap": {"x": 0.125}, "margin": {"top": 1}, "bleed": 0.1, "sheets": 2, "overrun": 5, "max_strip_height": 9, "setup_cost": 0.5,
      "items": [{"id": "a", "width": 1, "height": 2, "quantity": "any", "rotate": false, "value": 7, "bleed": 0}]})"));
  EXPECT_EQ(text_of(read(text)), text);
  for (const char* part : {"96.000001", "\"any\"", "0.125", "\"top\": 1", "\"overrun\": 5", "\"value\": 7"})
    EXPECT_THAT(text, HasSubstr(part));
}

TEST(JobFile, RefusesByName) {
  EXPECT_THAT(fault_in(R"({"items": [{"id": "a", "widht": 1, "height": 1}]})"),
              AllOf(HasSubstr("items[0] \"a\""), HasSubstr("did you mean \"width\"")));
  EXPECT_THAT(fault_in(R"({"items": [{"id": "a", "width": "1", "height": 1}]})"),
              HasSubstr("width: expected a number"));
  EXPECT_THAT(fault_in(R"({"items": [{"id": "a", "height": 1}]})"), HasSubstr("\"width\" is missing"));
  EXPECT_THAT(fault_in(R"({"items": [{"id": "a", "width": 1, "height": 1}, {"id": "a", "width": 1, "height": 1}]})"),
              HasSubstr("two items"));
  EXPECT_THAT(fault_in(R"({"format": "snug-job/2"})"), HasSubstr("needs a later one"));
  EXPECT_THAT(fault_in(R"({"items": [{"outline": [[0, 0]]}]})"), HasSubstr("three different vertices"));
  EXPECT_THAT(fault_in(R"({"gap": 1, "gap": 2})"), HasSubstr("twice"));
  EXPECT_THAT(fault_in("{\n\"gap\": }"), HasSubstr("line 2"));
  EXPECT_THAT(fault_in("{\"gap\": " + std::string(1000, '[')), HasSubstr("nested"));
}

}  // namespace
}  // namespace snug
