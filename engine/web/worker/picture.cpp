#include "engine/web/worker/picture.hpp"

#include <unistd.h>

#include <cstdio>

#include "engine/output/formats.hpp"
#include "engine/web/jobs/child.hpp"
#include "engine/web/worker/live.hpp"
#include "engine/web/worker/request.hpp"
#include "instances/job/artwork.hpp"
#include "instances/job/rule_words.hpp"

namespace snug::web {
namespace {

/// The item on a sheet of its own size. The bleed stays, since artwork without a trim box may hold it.
Result alone_on_a_sheet(const Job& job, const std::string& id) {
  const auto found = std::ranges::find(job.items, id, &Item::id);
  if (found == job.items.end()) refuse_unknown_item(job, id);
  Item item = *found;
  if (!item.artwork) refuse("item \"{}\" has no artwork", id);
  Artwork front = *item.artwork;
  front.back.reset();
  item.artwork = std::make_shared<const Artwork>(std::move(front));
  item.quantity = 1;
  Result result;
  result.job.unit = job.unit;
  result.job.media = {{.id = "sheet", .width = item.width, .length = item.height}};
  result.job.items = {item};
  result.job.bleed = job.bleed;
  result.status = Status::Feasible;
  result.plan.nests = {{.length = item.height, .placements = {{}}}};
  return result;
}

}  // namespace

std::optional<Path> find_rasteriser() {
  const char* folders = std::getenv("PATH");
  for (const std::string_view folder : split(folders != nullptr ? folders : "", ':')) {
    Path program = Path(folder) / "pdftoppm";
    // A relative folder would mean the upload, which is a task's own.
    if (program.is_absolute() && access(program.c_str(), X_OK) == 0) return program;
  }
  return std::nullopt;
}

void answer_with_picture(const Job& job, const Json& request) {
  const Arguments arguments = arguments_of(request, {{"--item", "ID"}, {"--pixels", "N"}});
  const Result alone = alone_on_a_sheet(job, arguments.text("--item").value_or(job.items.front().id));
  const std::string side = std::to_string(arguments.whole("--pixels", 1, 4096).value_or(512));
  const std::optional<Path> program = find_rasteriser();
  if (!program) throw std::runtime_error("Pictures of artwork need pdftoppm, from poppler-utils.");
  const Path pdf = shared("picture.pdf");
  replace_file(pdf, result_output(alone, OutputKind::Pdf, {.long_pages = LongPages::Plain}).bytes);
  if (std::freopen(shared(kAnswer).c_str(), "wb", stdout) != nullptr) {
    execl(program->c_str(), "pdftoppm", "-png", "-singlefile", "-scale-to", side.c_str(), pdf.c_str(), nullptr);
  }
  throw std::system_error(errno, std::generic_category(), "pdftoppm");
}

}  // namespace snug::web
