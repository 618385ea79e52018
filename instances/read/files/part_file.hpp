#pragma once

#include <map>

#include "instances/read/artwork/artwork.hpp"
#include "instances/read/files/page_pairs.hpp"
#include "instances/read/reading.hpp"

namespace snug {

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

  /// 0 for a drawing.
  [[nodiscard]] int pages() const { return size_of(pages_); }

  /// The items of the page that its artwork names, or of all, each with the rest of what `wanted` says. Its size may
  /// be 0. `back_pages` are those of its back's file.
  std::vector<Item> items_for(const Item& wanted, Unit unit, int back_pages = 0);
  /// Counts a page of this file as used, for the back of this item.
  void note_back_of(const Item& item);
  /// What was made of the file so far: the sizes, the readers' own notes, and the pages that were not asked for.
  [[nodiscard]] std::vector<std::string> notes() const;

 private:
  std::vector<Item> pages_for(const Item& wanted, Artwork named, Unit unit, int back_pages);
  Item item_of_page(const Item& wanted, const Artwork& artwork, Unit unit);
  /// With the outline that its cut lines make.
  const ArtworkPage& page_at(int number, Decimal scale);
  /// Several rows may use a page, each in its own way.
  void add_note(int page, const std::string& text);
  void trace(Item& item, Unit unit, std::vector<std::string>& notes) const;
  std::vector<Item> parts_for(const Item& wanted, const std::vector<Item>& parts, Unit unit);

  std::string path_;
  ReadOptions options_;
  std::vector<ArtworkPage> pages_;
  std::map<std::pair<int, Decimal>, ArtworkPage> scaled_pages_;
  std::string bytes_;  // of images that are to be traced
  std::optional<Reading> drawing_;
  std::map<int, std::vector<std::string>> notes_;  // of the pages or parts that were asked for, from 1
  bool may_have_two_sides_ = false;
};

}  // namespace snug
