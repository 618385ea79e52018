#pragma once

#include <map>

#include "instances/job/linework.hpp"
#include "instances/job/units.hpp"

namespace snug {

/// Where an entity goes, and how it looks.
struct DxfStyle {
  std::string layer;
  int colour_index = 7;
  std::optional<unsigned> true_colour;  // if the index is only near it
  std::string line_type;
  std::vector<double> dashes;
};

/// The groups of a DXF file, and all that must stand around its entities.
class DxfStream {
 public:
  DxfStream(Unit unit, bool r12) : unit_(unit), r12_(r12) {}

  [[nodiscard]] bool is_r12() const { return r12_; }
  /// For the entities from here on. A layer gets the colour of its first use.
  void use(const DxfStyle& style);
  void entity(std::string_view type, std::string_view subclass);
  void subclass(std::string_view name);
  void put(int code, std::string_view value);
  void put(int code, double value, int places = 9);
  void put(int code, Vec2 point);

  /// `top_right` is the far corner of all that is drawn.
  std::string finish(Vec2 top_right);

 private:
  /// Handles that others point at.
  enum : std::uint8_t { kModelSpace = 1, kPaperSpace, kRoot, kGroups, kPlotStyles, kPlotStyle, kFirstFree };

  /// The one that DXF can hold, which tells no capitals from small letters.
  std::string name_for(std::map<std::string, std::string>& names, const std::string& wanted) const;
  void put_handle(int code, Count handle);
  void put_colour(const DxfStyle& style);
  void section(std::string_view name);
  void object(std::string_view type, Count handle, Count owner);
  template <class Fields>
  void table(std::string_view type, std::string_view kind, const std::vector<std::string>& names, const Fields& fields);
  void write_header(Vec2 top_right);
  void write_tables(Vec2 top_right);
  void write_blocks();
  void write_objects();

  Unit unit_;
  bool r12_, true_colours_ = false;
  std::string out_;
  Count next_handle_ = kFirstFree, owner_ = kModelSpace;
  DxfStyle style_;
  std::map<std::string, std::string> layer_names_, line_type_names_;  // by what was wanted
  std::map<std::string, DxfStyle> layers_;
  std::map<std::string, std::vector<double>> line_types_;
};

}  // namespace snug
