#include "instances/job/artwork.hpp"

namespace snug {

Decimal checked_scale(Decimal scale) {
  if (scale < Decimal::from_units(1, 3) || scale > Decimal::whole(1000))
    refuse("artwork cannot be enlarged {} times; the scale lies between 1000:1 and 1:1000", scale.text());
  return scale;
}

std::vector<std::string> artwork_files(const Job& job) {
  std::vector<std::string> files;
  for (const Item& item : job.items) {
    if (item.artwork) files.push_back(item.artwork->file);
    if (has_back(item)) files.push_back(item.artwork->back->file);
  }
  return files;
}

void rename_files(Item& item, const std::function<std::string(const std::string&)>& renamed) {
  if (!item.artwork) return;
  Artwork artwork = *item.artwork;
  artwork.file = renamed(artwork.file);
  if (artwork.back) artwork.back->file = renamed(artwork.back->file);
  item.artwork = std::make_shared<const Artwork>(std::move(artwork));
}

}  // namespace snug
