#include <gmock/gmock.h>

#include "instances/job/artwork.hpp"
#include "instances/read/files/named_files.hpp"
#include "support/artwork.hpp"
#include "support/readings.hpp"
#include "support/scratch.hpp"

namespace snug {
namespace {

namespace fs = std::filesystem;
using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

/// Pages that are 20 mm high.
std::string pdf(const std::vector<double>& widths) {
  std::vector<sample::Page> pages;
  pages.reserve(widths.size());
  for (const double width : widths) pages.push_back(sample::marked_page({.width = width}));
  return sample::pdf_file(pages);
}

class InputFiles : public testing::Test {
 protected:
  void put(const std::string& name, const std::string& content) const {
    fs::create_directories(fs::path(scratch.path(name)).parent_path());
    scratch.write(name, content);
  }
  [[nodiscard]] Reading read(const std::string& name, const ReadOptions& options = {}) const {
    return read_inputs({scratch.path(name)}, options);
  }
  [[nodiscard]] std::string fault(const std::string& name, const ReadOptions& options = {}) const {
    return refusal([&] { (void)read(name, options); });
  }

  Scratch scratch;
};

TEST(FileNames, GiveQuantitiesButSizesDoNot) {
  for (const char* name :
       {"poster_x3.pdf", "Poster X3.PDF", "a/b_x9/50x70_x3.pdf", "IMG_1234-x3.jpg", "3x poster.pdf", "3x_A4.pdf",
        "poster (x3).pdf", "poster_×3.pdf", "poster qty 3.pdf", "poster_3pcs.pdf", "A4 x3 final.pdf"}) {
    EXPECT_EQ(quantity_in_name(name), 3) << name;
  }
  for (const char* name :
       {"50x70.pdf", "poster_50x70cm.pdf", "50 x70.pdf", "50cm x70.pdf", "50x 70.pdf", "50_x_70.pdf", "box3.pdf",
        "logo@2x.png", "poster (3).pdf", "poster_3.pdf", "flyer_PDF-X4.pdf", "flyer_pdfx_x1a.pdf"}) {
    EXPECT_EQ(quantity_in_name(name), std::nullopt) << name;
  }
  EXPECT_THAT(refusal([] { quantity_in_name("2x_poster_x3.pdf"); }), HasSubstr("2 and 3"));
}

TEST_F(InputFiles, AFolderGivesEveryPageInOrderAndNamesWhatItLeaves) {
  put("art/sign10.pdf", pdf({30}));
  put("art/sign2_x3.pdf", pdf({40, 50}));
  put("art/Meyer/photo", sample::jpeg_file({}));
  put("art/readme.txt", "Thanks!");
  put("art/out/layout.svg", "<?xml version=\"1.0\"?>\n<!-- Made by Snug -->\n<svg/>");
  put("art/out/result.json", "{\n  \"format\": \"snug-result/1\"");
  for (const char* litter : {"art/.DS_Store", "art/Thumbs.db", "art/__MACOSX/._a.pdf", "art/~$list.xlsx"})
    put(litter, "\x01");
  fs::create_directory_symlink(scratch.path("art"), scratch.path("art/loop"));
  const Reading reading = read("art");
  EXPECT_EQ(items_in(reading), "Meyer/photo 24x16 *1; sign2_x3 p1 40x20 *3; sign2_x3 p2 50x20 *3; sign10 30x20 *1");
  EXPECT_EQ(reading.job.items[2].artwork->page, 2);
  EXPECT_THAT(notes_of(reading),
              AllOf(HasSubstr("readme.txt"), HasSubstr("layout.svg is not read"), HasSubstr("result.json is not read"),
                    HasSubstr("loop is not read"), HasSubstr("gives the quantity 3"), Not(HasSubstr("Thumbs"))));
}

TEST_F(InputFiles, AnUnreadableFileStopsTheJobUnlessItIsToBeSkipped) {
  put("art/good.pdf", pdf({30}));
  const std::string png = sample::png_file({});
  for (const auto& [name, content] :
       std::map<std::string, std::string>{{"cut.png", png.substr(0, png.size() / 2)},
                                          {"empty.pdf", ""},
                                          {"logo.eps", "%!PS-Adobe"},
                                          {"unknown.bin", "?"},
                                          {"no-dpi.png", sample::png_file({.pixels = {.dpi = 0}})}}) {
    put("art/" + name, content);
    EXPECT_THAT(fault("art"), AllOf(HasSubstr(name), HasSubstr("--skip-unreadable")));
    const Reading reading = read("art", {.skip_unreadable = true});
    EXPECT_EQ(items_in(reading), "good 30x20 *1");
    EXPECT_THAT(notes_of(reading), HasSubstr("left out " + scratch.path("art/" + name)));
    fs::remove(scratch.path("art/" + name));
  }
}

TEST_F(InputFiles, AnImageWithoutAResolutionTakesDpiOrASize) {
  put("a.png", sample::png_file({.pixels = {.dpi = 0}}));
  put("list.csv", "file,size\na.png,48 x 32 cm\n");
  EXPECT_THAT(fault("a.png"), HasSubstr("--dpi"));
  EXPECT_EQ(items_in(read("a.png", {.dpi = number("127")})), "a 48x32 *1");
  EXPECT_EQ(items_in(read("list.csv")), "a 480x320 *1");
}

TEST_F(InputFiles, AListSpeaksForTheArtworkThatItNames) {
  put("job/art/Poster_x9.pdf", pdf({30}));
  put("job/art/book.pdf", pdf({40, 50, 60}));
  put("job/art/extra.pdf", pdf({70}));
  put("job/order.csv", "Datei;Seite;Anzahl\nart\\poster_x9.PDF;;2\nC:\\Users\\me\\art\\book.pdf;2;5\n");
  EXPECT_EQ(items_in(read("job/order.csv")), "poster_x9 30x20 *2; book p2 50x20 *5");
  const Reading reading = read("job");
  EXPECT_EQ(items_in(reading), "art/extra 70x20 *1; poster_x9 30x20 *2; book p2 50x20 *5");
  EXPECT_THAT(notes_of(reading), AllOf(HasSubstr("extra.pdf: no list names it"), HasSubstr("pages 1, 3: not named")));
  put("job/order copy.csv", scratch.read("job/order.csv"));
  EXPECT_THAT(fault("job"), HasSubstr("the same items"));
  put("job/bad.csv", "file,page\nart/book.pdf,\nart/book.pdf,4\n");
  EXPECT_THAT(fault("job/bad.csv"), AllOf(HasSubstr("row 3: column \"file\""), HasSubstr("no page 4")));
  put("job/gone.csv", "file\nart/extra.pdf\ngone, for good.pdf\n");
  EXPECT_THAT(fault("job/gone.csv"), HasSubstr("there is no file"));
  EXPECT_EQ(items_in(read("job/gone.csv", {.skip_unreadable = true})), "extra 70x20 *1");
}

TEST_F(InputFiles, AFolderBringsNothingInTwiceNorWhatItsListSetsAside) {
  put("job/a.pdf", pdf({30}));
  put("job/b.pdf", pdf({40}));
  put("job/clip.txt", "clip\n0 0\n3 0\n0 2\n");
  put("job/order.csv", "file,qty\na.pdf,2\nb.pdf,0\n");
  const Reading reading = read("job");
  EXPECT_EQ(items_in(reading), "clip 3x2 *1; a 30x20 *2");
  put("job/z.json", text_of(reading.job));
  EXPECT_THAT(fault("job"), HasSubstr("z.json holds the same items"));
}

TEST_F(InputFiles, TheCommandLineKeepsArtworkAndPassesOverItsOwnOutput) {
  put("art/a_x2.pdf", pdf({30}));
  put("art/b.png", sample::png_file({.pixels = {.dpi = 0}}));
  const std::string pack = "snug pack art --dpi 254 --roll 100 --effort 1 --threads 1 ";
  EXPECT_THAT(scratch.run(pack + "-o art/a_x2.pdf").err, HasSubstr("this is an input"));
  for (int run = 0; run < 2; ++run) {
    const auto outcome =
        scratch.run(pack + "-o art/n.pdf -o art/n.json -o art/n.svg -o art/n.csv -o art/n.dxf --report art/ticket.pdf");
    EXPECT_THAT(outcome.out, testing::StartsWith("3 items")) << outcome.err;
  }
  EXPECT_EQ(scratch.run("snug verify art art/n.json --dpi 254").status, 0);
  EXPECT_EQ(scratch.run("mv art done && snug render done/n.json -o again.pdf").status, 0);
  put("list.csv", "file,width,height\ndone/a_x2.pdf,60,40\n");
  EXPECT_THAT(notes_of(read("list.csv")), HasSubstr("60 × 40 mm as listed, but the page is 30 × 20 mm"));
}

TEST_F(InputFiles, AJobFindsItsArtworkBesideItselfEvenAfterAMove) {
  put("job/art/a.pdf", pdf({30, 40}));
  put("job/job.json", R"({"unit": "cm", "items": [{"id": "a", "file": "art/a.pdf", "page": 2, "quantity": 3}]})");
  const Reading reading = read("job/job.json");
  EXPECT_EQ(items_in(reading), "a 4x2 *3");
  EXPECT_EQ(reading.job.items[0].artwork->file, full_path(scratch.path("job/art/a.pdf")));
  put("job/saved.json", text_of(reading.job));
  fs::rename(scratch.path("job"), scratch.path("moved"));
  EXPECT_EQ(read("moved/saved.json").job.items[0].artwork->file, full_path(scratch.path("moved/art/a.pdf")));
}

TEST_F(InputFiles, TwoPathsNeverMeanOneFileButOneMayHaveSeveralSpellings) {
  put("job/art/front.pdf", pdf({40}));
  put("job/front.pdf", pdf({30}));
  put("job/same.csv", "name,file\na,C:\\J\\Art\\FRONT.PDF\nb,ART/front\nc,art/front.pdf\n");
  for (const Item& item : read("job/same.csv").job.items) EXPECT_EQ(item.width.text(), "40") << item.id;
  put("job/a.csv", "file\nC:\\a\\front.pdf\n");
  put("job/b.csv", "file\nC:\\b\\front.pdf\n");
  EXPECT_THROW(read_inputs({scratch.path("job/a.csv"), scratch.path("job/b.csv")}, {}), InputError);
  EXPECT_THAT(fault_in("file\n../front.pdf\nfront.pdf\n", {.upload_folder = scratch.path("job")}),
              HasSubstr("are two files"));
}

TEST_F(InputFiles, AnUploadNamesNothingOutsideItsFolder) {
  put("private.pdf", pdf({30}));
  put("uploads/own.pdf", pdf({40}));
  const ReadOptions options{.upload_folder = scratch.path("uploads")};
  EXPECT_EQ(items_in("file\n../elsewhere/own.pdf\n", options), "own 40x20 *1");
  for (const std::string& name :
       std::vector<std::string>{"../private.pdf", "..\\private.pdf", scratch.path("private.pdf")}) {
    EXPECT_THAT(fault_in("file\n" + name + "\n", options), HasSubstr("not uploaded"));
  }
  const auto job = [](const std::string& name) {
    return R"({"items": [{"width": 1, "height": 1, "file": ")" + name + "\"}]}";
  };
  EXPECT_EQ(read_content(job("../private.pdf"), options).job.items[0].artwork->file,
            full_path(scratch.path("uploads/private.pdf")));
  EXPECT_THAT(fault_in(job(".."), options), HasSubstr("no file's name"));
  EXPECT_THAT(fault_in(job("own.pdf"), {.upload_folder = ""}), HasSubstr("not uploaded"));
}

TEST_F(InputFiles, ADrawingGivesItsPartsAndTheirSizes) {
  put("clip_x2.svg", R"(<svg xmlns="http://www.w3.org/2000/svg" width="100mm" height="100mm" viewBox="0 0 100 100">
      <path d="M0 0H30L0 20Z"/></svg>)");
  const Reading reading = read("clip_x2.svg");
  EXPECT_EQ(items_in(reading), "clip_x2 30x20 *2");
  EXPECT_THAT(notes_of(reading), HasSubstr("\"clip_x2\" is 30 × 20 mm"));
  put("list.csv", "name,file,qty,material\nClip,clip_x2.svg,5,Steel\n");
  EXPECT_EQ(items_in(read("list.csv")), "Clip 30x20 *5 [Steel]");
  put("list.csv", "file,width,height\nclip_x2.svg,60,40\n");
  EXPECT_THAT(fault("list.csv"), HasSubstr("measures 30 × 20 mm, not 60 × 40 mm"));
}

}  // namespace
}  // namespace snug
