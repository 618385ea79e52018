#pragma once

#include <map>

#include "instances/read/artwork/artwork.hpp"
#include "instances/read/reading.hpp"

namespace snug {

/// As an Artwork's page, while files are read.
constexpr int kEveryPage = 0;

/// 3 for `poster_x3.pdf`, `3x poster.pdf` or `poster qty 3.pdf`, and nothing for `50x70.pdf`.
std::optional<Count> quantity_in_name(std::string_view file);

/// Artwork, whose pages are items, or a drawing, whose parts are.
class PartFile {
 public:
  /// Nothing for content of another kind. `path` is the full one, or empty if the bytes are in no file.
  static std::optional<PartFile> read(std::string_view bytes, const std::string& path, const ReadOptions& options);

  /// That of a drawing. Artwork is as well off in any.
  [[nodiscard]] std::optional<Unit> unit() const { return drawing_ ? std::optional(drawing_->job.unit) : std::nullopt; }

  /// The frames in which a drawing's parts lay, in its unit.
  [[nodiscard]] std::vector<Medium> stock() const { return drawing_ ? drawing_->stock : std::vector<Medium>(); }
  /// Whether it is something that `--dpi` may be meant for.
  [[nodiscard]] DpiUse dpi_use() const;

  /// The items of one page, or all, each with the rest of what `wanted` says. Its size may be 0.
  std::vector<Item> items_for(const Item& wanted, int page, Unit unit);
  /// What was made of the file so far: the sizes, the readers' own notes, and the pages that were not asked for.
  [[nodiscard]] std::vector<std::string> notes() const;

 private:
  std::vector<Item> pages_for(const Item& wanted, int page, Unit unit);
  std::vector<Item> parts_for(const Item& wanted, const std::vector<Item>& parts, Unit unit);

  std::string path_;
  std::optional<double> dpi_;
  std::vector<ArtworkPage> pages_;
  std::optional<Reading> drawing_;
  std::map<int, std::string> sizes_;  // of the pages or parts that were asked for, from 1
};

}  // namespace snug
