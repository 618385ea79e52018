#include "instances/job/words.hpp"
#include "support/printing.hpp"

namespace snug {
namespace {

using testing::AllOf;
using testing::ContainsRegex;
using testing::HasSubstr;
using testing::Not;

class PrintedText : public Printing {
 protected:
  /// A sheet for each name.
  [[nodiscard]] Result named(const std::vector<std::string>& names) const {
    Result result = layout(
        R"("media": [{"id": "m", "kind": "sheet", "width": 200, "height": 40}], "items": [{"id": "a", "width": 190, "height": 30}])",
        R"({"media": "m", "placements": [{"item": "a", "x": 5, "y": 5}]})");
    result.job.items.resize(names.size(), result.job.items.front());
    result.plan.nests.resize(names.size(), result.plan.nests.front());
    for (int i = 0; i < size_of(names); ++i) {
      result.job.items[i].id = names[i];
      result.plan.nests[i].placements[0].item = i;
    }
    return result;
  }
};

TEST_F(PrintedText, NamesInAnyScriptStayText) {
  const std::vector<std::string> names{"Größe office", "Ελλάδα",          "Плакат", "看板ポスター", "שלום",
                                       "السلام",       "e\u0301\u0323 𝔸", "=1+1",   "</svg>",       ") Tj (\\"};
  for (const OutputKind kind : {OutputKind::Pdf, OutputKind::Report}) {
    EXPECT_EQ(print(named(names), {}, kind), "");
    const std::string extracted = text();
    for (const std::string& name : names) EXPECT_THAT(extracted, HasSubstr(name));
    EXPECT_THAT(run("pdffonts out.pdf").out, AllOf(ContainsRegex("yes +yes +yes"), Not(HasSubstr(" no "))));
    EXPECT_LT(read("out.pdf").size(), 50'000);
  }
}

TEST_F(PrintedText, ArabicLettersAreJoined) {
  const auto width_of = [&](const std::string& name) {
    print(named({name}));
    return rendered(1, 100).find({}, {{10, 20}, {190, 33}}).size().x;
  };
  EXPECT_LT(width_of("بببببب"), 0.6 * width_of("ب\u200Cب\u200Cب\u200Cب\u200Cب\u200Cب"));
}

TEST_F(PrintedText, OddNamesDoNoHarm) {
  const Result result = named({"\U000F1234", "a\xFF\x01\nb", std::string(50'000, 'W'), "\u202E", " "});
  EXPECT_THAT(print(result, {.labels = true}), HasSubstr("no installed font has U+F1234"));
  print(result, {}, OutputKind::Report);
  EXPECT_THAT(text(), AllOf(HasSubstr("\U000F1234"), HasSubstr("WW…")));
}

TEST_F(PrintedText, TheTicketListsAnyNumberOfNestsAndParts) {
  std::vector<std::string> names(70);
  for (int i = 0; i < size_of(names); ++i) names[i] = fmt::format("part-{}-", i);
  print(named(names), {}, OutputKind::Report);
  const std::string extracted = text();
  for (const std::string& name : names) EXPECT_EQ(occurrences(extracted, name), 3) << name;
  EXPECT_THAT(extracted, AllOf(HasSubstr("Sheet 70"), HasSubstr("Page 3 of"), HasSubstr("0.56 m²")));
  EXPECT_THAT(run("pdfinfo out.pdf").out, HasSubstr("(A4)"));
}

TEST_F(PrintedText, TheTicketAndTheCsvKnowMediaMaterialsAndCuts) {
  Result result =
      layout(R"("gap": 4, "media": [{"id": "full", "kind": "sheet", "width": 1000, "height": 500, "cost": 20.5},
      {"id": "=offcut", "kind": "sheet", "width": 400, "height": 300, "defects": [{"x": 350, "y": 250, "width": 20, "height": 10}]}],
      "items": [{"id": "door", "width": 400, "height": 300, "quantity": 2, "material": "oak"},
                {"id": "wedge", "outline": [[0, 0], [100, 0], [0, 100]], "angles": [45], "material": "ply"}])",
             R"({"media": "full", "repeat": 2, "placements": [{"item": "door", "x": 0, "y": 0, "rotation": 90}]},
         {"media": "=offcut", "placements": [{"item": "wedge", "x": 1, "y": 2, "rotation": 45}]})");
  result.plan.nests[0].cuts = {{1, true, Decimal::whole(300), {}, Decimal::whole(500)},
                               {2, false, Decimal::whole(400), {}, Decimal::whole(300), true}};
  print(result, {}, OutputKind::Report);
  EXPECT_THAT(text(), AllOf(ContainsRegex("full +oak +1000 × 500 mm +2 +1 m² +24.0% +41.00"),
                            ContainsRegex("=offcut +ply"), ContainsRegex("1 +the sheet +crosscut +300 +to step 2"),
                            ContainsRegex("2 +300 × 500 +rip +400 +#1 door"), ContainsRegex("20 × 10 mm +350 +250")));
  EXPECT_EQ(result_output(result, OutputKind::Csv).bytes,
            "nest,repeat,item,x,y,width,height,rotation,unit,medium,material\n"
            "1,2,door,0,0,300,400,90,mm,full,oak\n2,1,wedge,1,2,141.421356,70.710678,45,mm,'=offcut,ply\n");
}

TEST_F(PrintedText, EachSheetStartsAPageAndEachPageHasAHeading) {
  std::string items;
  for (int width = 100; width < 145; ++width) items += fmt::format(" --item {}x{}", width, 2 * width);
  ASSERT_EQ(run("snug pack --sheet 1200x2400 --item 1200x2400 --stages 3 --effort 5 --report out.pdf" + items).status,
            0);
  const std::string extracted = text();
  EXPECT_THAT(extracted, ContainsRegex("Sheet ., continued"));
  for (const std::string_view page : split(extracted, '\f')) {
    const std::string whole(trimmed(page));
    if (whole.empty()) continue;
    EXPECT_THAT(whole.substr(0, whole.find('\n')), ContainsRegex("^(Job ticket|Sheet|Parts, continued)"));
    EXPECT_LE(occurrences(whole, "Sheet "), 1);
  }
}

TEST_F(PrintedText, TheTicketHasTheNameTheOrdersThePicturesAndThePrice) {
  write("a.pdf", sample::pdf_file({sample::marked_page({})}));
  write("job.json", R"({"items": [{"id": "a", "file": "a.pdf", "width": 30, "height": 20, "order": "Ames"},
                                  {"id": "b", "file": "gone.pdf", "width": 30, "height": 20}]})");
  const Outcome outcome = run("snug pack job.json --roll 30:cost=450/m --name 'Spring (fair)' --report out.pdf");
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.err, ContainsRegex("Warning: the ticket has no picture of .*gone.pdf"));
  EXPECT_THAT(outcome.out, HasSubstr("at a cost of 18.00"));
  EXPECT_THAT(text(), AllOf(HasSubstr("Job ticket: Spring (fair)"), HasSubstr("Ames"), HasSubstr("Price: 18.00")));
  EXPECT_EQ(occurrences(source(), " Do Q"), 1);
  ASSERT_EQ(run("snug pack job.json --roll 30 --report out.pdf").status, 0);
  EXPECT_THAT(text(), AllOf(HasSubstr("Job ticket: job"), Not(HasSubstr("Price"))));
}

TEST_F(PrintedText, TheSummaryAndTheTicketHaveOnePrice) {
  for (const auto& [cost, price] :
       {std::pair{"1.121", "1.12"}, {"11.121", "11.12"}, {"0.125", "0.13"}, {"7", "7.00"}}) {
    const Outcome outcome =
        run(fmt::format("snug pack --item 9x9 --sheet 10x10:cost={} --sheet 20x20:cost=50 --report out.pdf", cost));
    EXPECT_THAT(outcome.out, HasSubstr(fmt::format("at a cost of {}. ", price)));
    EXPECT_THAT(text(), HasSubstr(fmt::format("Price: {}\n", price)));
    EXPECT_EQ(occurrences(text(), price), 3) << "in the summary, as the price, and in the table of material";
  }
  EXPECT_THAT(run("snug pack --item 9x9 --sheet 10x10:cost=11.121 --sheet 20x20:cost=50 --setup-cost 2").out,
              HasSubstr("With 1 set-up at 2.00, the total is 13.12. "));
}

using OutputFiles = Printing;

TEST_F(OutputFiles, EachNestCanHaveItsOwn) {
  write("nest-7.pdf", "old");
  const Outcome outcome =
      run("snug pack --sheet 100x100 --item 90x90x3 --item 80x80 -o nest-%d.pdf -o a.dxf --report out.pdf");
  EXPECT_THAT(outcome.err,
              AllOf(HasSubstr("print 3 times"), HasSubstr("an earlier run, and no part of this one: nest-7.pdf")));
  EXPECT_EQ(run("qpdf --show-npages nest-1.pdf && qpdf --show-npages nest-2.pdf && test ! -e nest-3.pdf").out,
            "1\n1\n");
  EXPECT_THAT(read("a.dxf"), HasSubstr("ENTITIES"));
  EXPECT_THAT(text(), HasSubstr("Job ticket"));
}

TEST_F(OutputFiles, NeverReplaceArtworkOrEachOther) {
  const std::string artwork = sample::pdf_file({sample::marked_page({})});
  write("a1.pdf", artwork);
  write("job.json", R"({"items": [{"id": "a", "file": "a1.pdf", "width": 30, "height": 20}]})");
  ASSERT_EQ(run("snug pack job.json --roll 50 -o r.json && ln -s a1.pdf link.pdf").status, 0);
  for (const std::string command : {"snug render r.json ", "snug pack job.json --roll 50 "}) {
    for (const char* flags : {"-o a1.pdf", "-o link.pdf", "--report ./a1.pdf", "-o a%d.pdf"}) {
      EXPECT_THAT(run(command + flags).err, HasSubstr("this is an input")) << command << flags;
    }
    EXPECT_THAT(run(command + "-o b.pdf --report b.pdf").err, HasSubstr("cannot share"));
    EXPECT_THAT(run(command + "-o b.svg --labels").err, HasSubstr("add -o FILE.pdf"));
  }
  EXPECT_EQ(read("a1.pdf"), artwork);
}

}  // namespace
}  // namespace snug
