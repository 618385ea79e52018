#include <gmock/gmock.h>

#include "support/scratch.hpp"

namespace snug {
namespace {

using testing::HasSubstr;
using testing::Not;

constexpr const char* kBuilt = "built=$(dirname \"$(readlink -f \"$(command -v snug)\")\"); ";

TEST(Program, LoadsTheLibrariesForPdfOnlyWhenItWritesOne) {
  const Scratch scratch;
  const std::string job = "LD_DEBUG=files snug fit --sheet A4 --item A6x2 ";
  const std::string plain = scratch.run(job + "-o a.svg -o a.dxf -o a.json").err;
  EXPECT_THAT(plain, HasSubstr("libz3"));
  for (const char* library : {"libqpdf", "libtiff", "libharfbuzz", "libzip", "httplib"})
    EXPECT_THAT(plain, Not(HasSubstr(library)));
  EXPECT_THAT(scratch.run(job + "-o a.pdf").err, testing::AllOf(HasSubstr("libqpdf"), Not(HasSubstr("httplib"))));
}

TEST(Program, WithoutItsModulesSaysWhichIsMissing) {
  const Scratch scratch;
  const std::string job = "./alone fit --sheet A4 --item A6x2 ";
  EXPECT_EQ(scratch.run(std::string(kBuilt) + "cp \"$built/snug\" alone; " + job + "-o a.svg").status, 0);
  const auto [status, out, err] = scratch.run(job + "-o a.pdf");
  EXPECT_EQ(status, 4);
  EXPECT_THAT(err, testing::AllOf(HasSubstr("PDF"), HasSubstr("print.so")));
}

TEST(Program, AServerStillWritesPdfAfterAnUpgrade) {
  const Scratch scratch;
  scratch.write("client.py", R"(import json, sys, time, urllib.request
def ask(path, body=None):
    return urllib.request.urlopen(sys.argv[1] + "api/v1/" + path, body and json.dumps(body).encode()).read()
job = {"media": [{"kind": "roll", "width": 100}], "items": [{"width": 50, "height": 30}]}
path = "jobs/" + json.loads(ask("jobs", {"job": job}))["id"]
while json.loads(ask(path))["state"] in ("queued", "running"):
    time.sleep(0.02)
print(ask(path + "/result.pdf")[:4].decode())
)");
  const auto [status, out, err] =
      scratch.run(std::string(kBuilt) +
                  "cp -r \"$built/snug\" \"$built/modules\" . && mkfifo address; ./snug serve --port 0 >address & read "
                  "url <address; "
                  "rm snug modules/*; echo other | tee snug >modules/print.so; python3 client.py $url; kill $!; wait");
  EXPECT_EQ(out, "%PDF\n") << err;
}

TEST(Program, StarterAnswersPlainJobsAsTheProgramDoes) {
  const Scratch scratch;
  ASSERT_EQ(scratch.run("snug generate class --class 7 --count 40 -o class.json").status, 0);
  const std::string signs = "pack " + source_path("instances/examples/signs.csv");
  for (const std::string& job : std::vector<std::string>{
           signs + " --roll 1600 --gap 5 -o signs.svg", signs + " --sheet 1600x1000 -o signs.csv --json",
           "fit --sheet A3 --item A5x3 --item 100x140x2", "fit --sheet A3 --item A5x3 --item 200x160",
           "fill --sheet SRA3 --item 85x55xany --bleed 2 --effort 50", "pack class.json --effort 50"}) {
    const auto [status, out, err] = scratch.run(std::string(kBuilt) + "\"$built/snug_starter\" " + job);
    EXPECT_LE(status, 1) << job << '\n' << err;
    EXPECT_EQ(out, scratch.run("snug " + job).out) << job;
  }
}

TEST(Program, StarterHandsOverWhatItCannotDo) {
  const Scratch scratch;
  const std::string job =
      "pack " + source_path("instances/examples/parts.svg") + " --roll 300 --effort 20 -o 'a b.dxf'";
  const std::string starter = "\"$built/snug_starter\" " + job;
  EXPECT_EQ(scratch.run(kBuilt + starter).status, 4);
  const auto [status, out, err] = scratch.run(std::string(kBuilt) + "SNUG_START_OVER=\"$built/snug\" " + starter);
  EXPECT_EQ(status, 0) << err;
  EXPECT_THAT(scratch.read("a b.dxf"), HasSubstr("ENTITIES"));
  EXPECT_EQ(out, scratch.run("snug " + job).out);
}

}  // namespace
}  // namespace snug
