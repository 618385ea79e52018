#include "engine/output/ticket/thumbnails.hpp"

#include <filesystem>

#include "instances/job/artwork.hpp"
#include "instances/job/words.hpp"

namespace snug {
namespace {

constexpr int kMostMegabytes = 50;

}  // namespace

bool Thumbnails::has_room_for(const std::string& file) {
  if (embedded_.contains(file)) return true;
  std::error_code error;
  const std::uintmax_t size = std::filesystem::file_size(file, error);
  // Reading it will say what is wrong.
  if (error) return true;
  const bool fits = bytes_ + size <= std::uintmax_t{kMostMegabytes} * 1'000'000;
  bytes_ += fits ? size : 0;
  (fits ? embedded_ : too_large_).insert(file);
  return fits;
}

Thumbnails::Drawer Thumbnails::of(int item) {
  if (!job_.items[item].artwork || !has_room_for(job_.items[item].artwork->file)) return {};
  try {
    return [&source = sources_.of(item), &part = parts_.turned({.item = item})](Canvas& canvas, const Extent& box) {
      const double scale = std::min(box.size().x / part.size.x, box.size().y / part.size.y);
      const Affine to_page =
          Affine::translation(box.centre() - part.size * (scale / 2)) * Affine::scaling(scale, scale);
      const Path contours = transformed(part.contours, to_page);
      canvas.use("/XObject", source.name, source.object);
      canvas.add("q 0 G 1 w");
      canvas.path(contours, "W* n");
      canvas.transform(to_page * part.from_item * source.to_item);
      canvas.add(source.name + " Do Q q 0.5 G 0.1 w");
      canvas.path(contours, "S Q");
    };
  } catch (const InputError& fault) {
    faults_.insert(fault.what());
    return {};
  }
}

std::vector<std::string> Thumbnails::finish() {
  try {
    // Its warnings are about printing, and so not about the ticket.
    sources_.finish();
  } catch (const InputError& fault) {
    faults_.insert(fault.what());
  }
  std::vector<std::string> warnings;
  warnings.reserve(faults_.size() + 1);
  for (const std::string& fault : faults_) warnings.push_back("the ticket has no picture of " + fault);
  if (!too_large_.empty()) {
    warnings.push_back(fmt::format("the ticket has no picture of {}, as it holds at most {} MB of artwork",
                                   counted(size_of(too_large_), "file"), kMostMegabytes));
  }
  return warnings;
}

}  // namespace snug
