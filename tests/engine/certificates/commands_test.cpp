#include <fmt/format.h>
#include <gmock/gmock.h>

#include <filesystem>

#include "instances/job/words.hpp"
#include "support/scratch.hpp"

namespace snug {
namespace {

using testing::HasSubstr;
using testing::StartsWith;

constexpr std::string_view kPosters =
    "--roll 1270 --gap 10 --item 410x390x2 --item 690x780x2 --item 750x250x2 --item 690x540";

TEST(ProofFlag, WritesACertificateThatVerifyChecksAgainstTheJob) {
  const Scratch scratch;
  ASSERT_EQ(scratch.run(fmt::format("snug convert {} -o job.json", kPosters)).status, 0);
  const auto packed = scratch.run("snug pack job.json -o result.json --proof p.txt --json");
  EXPECT_THAT(packed.out, StartsWith("{"));
  EXPECT_THAT(packed.err, HasSubstr("Wrote p.txt: a certificate that no layout is shorter than"));
  const auto checked = scratch.run("snug verify job.json result.json --proof p.txt");
  EXPECT_EQ(checked.status, 0);
  EXPECT_THAT(checked.out, HasSubstr("The certificate proves that no layout is shorter than"));
  EXPECT_THAT(scratch.run("snug verify result.json").out, HasSubstr("The bound was not checked"));

  scratch.write("windows.txt", "\xEF\xBB\xBF" + replaced(scratch.read("p.txt"), "\n", "\r\n"));
  EXPECT_EQ(scratch.run("snug verify result.json --proof windows.txt").status, 0);
  scratch.write("wider.json", replaced(scratch.read("job.json"), "1270", "1900"));
  scratch.write("moved.json", replaced(scratch.read("result.json"), "\"coverage\"", "\"was\""));
  const auto refused = scratch.run("snug verify wider.json moved.json --proof p.txt");
  EXPECT_EQ(refused.status, 1);
  EXPECT_THAT(refused.out, StartsWith("Invalid: p.txt does not prove that"));
  EXPECT_EQ(scratch.run("snug verify result.json --proof missing.txt").status, 2);
}

TEST(ProofFlag, ACertificateOfALowerBoundDoesNotProveAFalseOptimum) {
  const Scratch scratch;
  ASSERT_EQ(scratch.run("snug pack --roll 10 --item 5x5x2 -o true.json --proof p.txt").status, 0);
  scratch.write("false.json", R"({"format": "snug-result/1", "command": "pack", "status": "optimal",
    "objective": {"name": "length", "value": 10, "bound": 10}, "nests": [{"media": "r", "length": 10,
      "placements": [{"item": "a", "x": 0, "y": 0}, {"item": "a", "x": 0, "y": 5}]}],
    "job": {"media": [{"id": "r", "kind": "roll", "width": 10}], "items": [{"id": "a", "width": 5, "height": 5, "quantity": 2}]}})");
  EXPECT_THAT(scratch.run("snug verify false.json --proof p.txt").out, HasSubstr("it says that pack has a bound of 5"));
  scratch.write("p.txt", replaced(scratch.read("p.txt"), "pack 5", "pack 10"));
  const auto refused = scratch.run("snug verify false.json --proof p.txt");
  EXPECT_EQ(refused.status, 1);
  EXPECT_THAT(refused.out, HasSubstr("line 3: "));
}

TEST(ProofFlag, CertifiesANo) {
  const Scratch scratch;
  EXPECT_EQ(scratch.run("snug fit --sheet 100x100 --item 60x60x2 -o no.json --proof p.txt").status, 1);
  const auto checked = scratch.run("snug verify no.json --proof p.txt");
  EXPECT_EQ(checked.status, 0);
  EXPECT_THAT(checked.out, HasSubstr("The certificate proves that there is no layout on 1 sheet."));
  EXPECT_THAT(scratch.run("snug verify no.json").err, HasSubstr("--proof FILE"));
}

TEST(ProofFlag, AResultCannotBendTheJobByItsUnitOrByARounding) {
  const Scratch scratch;
  ASSERT_EQ(scratch.run("snug convert --sheet 256x256 --margin 1 --item 254x254 -o job.json").status, 0);
  scratch.write("no.json", R"({"format": "snug-result/1", "command": "fit", "status": "infeasible", "unit": "in"})");
  scratch.write("p.txt", "snug-proof/1 fit impossible nests 1 misfit");
  EXPECT_THAT(scratch.run("snug verify job.json no.json --proof p.txt").out, HasSubstr("every copy has a place"));

  scratch.write("poor.json", R"({"format": "snug-result/1", "command": "fill", "status": "optimal",
    "objective": {"name": "value", "value": 0.0000001, "bound": 0.0000009}, "unplaced": [{"item": "b", "quantity": 1}],
    "nests": [{"media": "s", "placements": [{"item": "a", "x": 0, "y": 0}]}],
    "job": {"media": [{"id": "s", "kind": "sheet", "width": 1, "height": 1}], "items": [
      {"id": "a", "width": 1, "height": 1, "value": 0.0000001}, {"id": "b", "width": 1, "height": 1, "value": 0.0000009}]}})");
  ASSERT_EQ(scratch.run("snug fill poor.json --proof p.txt").status, 0);
  EXPECT_THAT(scratch.run("snug verify poor.json --proof p.txt").out, StartsWith("Invalid: p.txt does not prove"));
}

TEST(ProofFlag, VerifySaysWhatTheCertificateIsAbout) {
  const Scratch scratch;
  scratch.write("list.csv", "id,width,height,quantity\na,50,20,3\n");
  ASSERT_EQ(scratch.run("snug strips list.csv --roll 60 --gap 30 --max-strip-height 25 -o r.json --proof p.txt").status,
            0);
  EXPECT_THAT(scratch.run("snug verify list.csv r.json --proof p.txt").out,
              testing::AllOf(HasSubstr("\"gap\": 30"), HasSubstr("in strips of at most 25 mm is shorter than 120 mm")));
}

TEST(ProofFlag, TakesTheClaimOfAnOutsideSolverToo) {
  const Scratch scratch;
  const auto packed =
      scratch.run("snug pack --roll 10 --item 6x4x2 --item 5x3x2 --solver 'cadical {cnf}' --proof p.txt");
  EXPECT_THAT(packed.err, HasSubstr("Wrote p.txt"));
}

TEST(ProofFlag, SaysWhyThereIsNoCertificate) {
  const Scratch scratch;
  const std::string pinwheel = "snug fit --sheet 5x5 --item 3x2x2 --item 2x3x2 --item 1x1 --no-rotate --proof p.txt";
  EXPECT_THAT(scratch.run(pinwheel).err, HasSubstr("Did not write p.txt: a layout that fits is its own proof."));
  const auto cut = scratch.run(pinwheel + " --guillotine");
  EXPECT_EQ(cut.status, 1);
  EXPECT_THAT(cut.err, HasSubstr("the claim rests on guillotine cuts"));
  const std::string shirt = "snug pack " + source_path("instances/examples/shirt.json") + " --effort 1 --proof p.txt";
  EXPECT_THAT(scratch.run(shirt).err, HasSubstr("certificates are for rectangles"));
  EXPECT_FALSE(std::filesystem::exists(scratch.path("p.txt")));
}

TEST(ProofFlag, ReplacesNeitherAnInputNorAnotherOutput) {
  const Scratch scratch;
  ASSERT_EQ(scratch.run("snug convert --roll 10 --item 5x5 -o job.json").status, 0);
  EXPECT_EQ(scratch.run("snug pack job.json --proof job.json").status, 2);
  EXPECT_EQ(scratch.run("snug pack job.json -o r.json --proof r.json").status, 2);
}

}  // namespace
}  // namespace snug
