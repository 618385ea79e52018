#pragma once

#include <unordered_map>

#include "instances/read/drawings/colours.hpp"
#include "instances/read/drawings/dxf/dxf_records.hpp"

namespace snug {

/// How an entity is drawn, once all that it takes from its layer and its block is looked up.
struct DxfLook {
  std::string_view layer = "0", line_type;
  Colour colour;
  int colour_index = 7;
};

/// The tables of layers and line types.
class DxfTables {
 public:
  struct Layer {
    bool off = false, frozen = false, plotted = true;
    DxfLook look;
  };

  explicit DxfTables(const DxfRecords& file);

  [[nodiscard]] const Layer& layer(std::string_view name) const;
  /// `block` is the look of the insert through which the entity is drawn.
  [[nodiscard]] DxfLook look_of(const DxfRecord& entity, const DxfLook& block) const;
  /// By turns drawn and left out, in the drawing's unit. Empty for a solid line.
  [[nodiscard]] std::vector<double> dashes_of(std::string_view line_type) const;
  /// Whether long dashes take turns with short ones or dots. The name tells only where the pattern is not given.
  [[nodiscard]] bool is_centre_line(std::string_view line_type) const;

 private:
  std::unordered_map<std::string, Layer> layers_;
  std::unordered_map<std::string, std::vector<double>> patterns_;
  double pattern_scale_ = 1;
};

bool is_named_as_centre_line(std::string_view line_type);

}  // namespace snug
