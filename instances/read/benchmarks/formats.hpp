#pragma once

#include "instances/read/json.hpp"
#include "instances/read/reading.hpp"

namespace snug {

/// The field's file formats. A reader that returns an optional gives nothing for content of another kind.

/// What `ReadOptions::format` says.
struct Format {
  bool given = false;  // the next two are
  bool strip = false, height_first = false;
  bool values_in_demand_max = false;
  bool vertices = false;
};

std::vector<std::string> format_names();
Format parse_format(std::string_view name);

/// A job file, or an object with a `job` and perhaps a `command`.
Reading read_case(const Json& json, const ReadOptions& options);

/// packR's CSV: `width,optimum,NA`, then `id,height,width` for each item.
std::optional<Reading> read_packr(std::string_view text);
/// OR-Library, zdf and their like: the number of items and the container on a line each, then a line for each item.
std::optional<Reading> read_number_table(std::string_view text, const Format& format);
std::optional<Reading> read_or_datasets(const Json& json, const Format& format);

/// The JSON of sparrow and jagua-rs, in its older spelling too.
std::optional<Reading> read_jagua(const Json& json);
Reading read_esicup(std::string_view text);
std::optional<Reading> read_vertex_list(std::string_view text, Unit unit, const Format& format);

/// Nesting files have their strips along x, and a roll runs along y.
Shape turned_onto_roll(Shape shape);
/// The width and height of a ring that is an upright rectangle. Refuses any other.
Vertex rectangle_size(const Ring& ring);

}  // namespace snug
