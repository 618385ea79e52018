#include "instances/read/content.hpp"

#include <algorithm>

#include "instances/job/artwork.hpp"
#include "instances/job/limits.hpp"
#include "instances/job/words.hpp"
#include "instances/read/benchmarks/cases.hpp"
#include "instances/read/benchmarks/formats.hpp"
#include "instances/read/input.hpp"
#include "instances/read/job_file.hpp"
#include "instances/read/lists/cut_list.hpp"
#include "instances/read/rule_file.hpp"
#include "instances/read/signatures.hpp"
#include "instances/read/text_file.hpp"
#include "instances/read/text_limits.hpp"
#include "instances/read/workbook/workbook.hpp"

namespace snug {
namespace {

namespace fs = std::filesystem;

/// Pages are paired and traced as they are measured, which those of an item with a size are not.
void note_idle_options(Reading& reading, const ReadOptions& options) {
  const std::vector<Item>& items = reading.job.items;
  const auto is_settled = [](const Item& item) { return item.artwork && item.width != Decimal(); };
  const auto stays_rectangle = [&](const Item& item) { return is_settled(item) && !item.shape; };
  if (options.duplex && std::ranges::any_of(items, is_settled) && std::ranges::none_of(items, has_back))
    reading.notes.emplace_back(
        "--duplex gives no back to an item that has a size here; name one in its field \"back\"");
  if (options.contour && std::ranges::any_of(items, stays_rectangle))
    reading.notes.emplace_back("--contour traces no item that has a size here; leave the size out, or give the image");
}

/// An item that has a size needs its file only when it is printed. One without a size is measured now.
Reading with_its_files(Reading reading, const ReadOptions& options, NamedFiles& files) {
  note_idle_options(reading, options);
  std::vector<Item> items;
  items.reserve(reading.job.items.size());
  Successors successors;
  for (Item& item : reading.job.items) {
    if (!item.artwork) {
      items.push_back(std::move(item));
      continue;
    }
    at_place("item \"" + item.id + '"', [&] {
      if (item.width == Decimal()) {
        std::vector<Item> parts = files.items_for(item, reading.job.unit);
        for (Item& part : parts) {
          if (parts.size() > 1) successors[item.id].push_back(part.id);
          items.push_back(std::move(part));
        }
      } else {
        rename_files(item, [&](const std::string& file) { return files.locate(file); });
        items.push_back(item);
      }
    });
  }
  reading.job.items = std::move(items);
  follow_items(reading.job, successors);
  return reading;
}

Reading read_json(const Json& json, const Format& format, const ReadOptions& options) {
  const Json* family = json.find("format");
  if (family != nullptr && family->text().starts_with("snug-result/")) check_format(json, "snug-result");
  if (family != nullptr && family->text().starts_with("snug-")) return read_case(json, options);
  if (auto reading = read_jagua(json)) return std::move(*reading);
  if (auto reading = read_or_datasets(json, format)) return std::move(*reading);
  return read_case(json, options);
}

Reading read_text(std::string_view text, bool named_json, const ReadOptions& options, NamedFiles& files) {
  if (trimmed(text).empty()) refuse("the file is empty");
  const Format format = parse_format(options.format);
  if (is_json_lines(text)) return with_its_files(read_picked_case(text, options), options, files);
  if (named_json || trimmed(text).starts_with('{'))
    return with_its_files(read_json(Json::parse(text), format, options), options, files);
  // A spreadsheet's word on the separator, which shows anyway.
  if (text.starts_with("sep=") && text.find('\n') == 5) text.remove_prefix(5);
  if (is_esicup(text)) return read_esicup(text);
  check_line_count(text, kMostItems);
  std::optional<Reading> reading;
  // With --columns, rows of bare numbers are a cut list.
  const bool may_be_other = options.columns.empty();
  if (!format.vertices) reading = read_cut_list(text, options, files);
  if (!reading && may_be_other) reading = read_packr(text);
  if (!reading && may_be_other && !format.vertices) reading = read_number_table(text, format);
  if (!reading && may_be_other) reading = read_vertex_list(text, options.unit, format);
  if (!reading && trimmed(text).starts_with('[')) refuse("a job in JSON is an object, and this is a list");
  if (!reading) refuse_for_no_header(options);
  return std::move(*reading);
}

Reading read_parts(PartFile file, const std::string& name, const ReadOptions& options) {
  std::string id = fs::path(name).replace_extension().string();
  if (!is_utf8(id)) id = to_utf8(id, "ISO-8859-1").value_or("");
  const std::optional<Count> quantity = quantity_in_name(name);
  Reading reading{{options.unit_given ? options.unit : file.unit().value_or(options.unit)}};
  reading.job.items =
      file.items_for({.id = id.empty() ? "part" : id, .quantity = quantity.value_or(1)}, reading.job.unit);
  reading.notes = file.notes();
  reading.dpi_use = file.dpi_use();
  reading.stock = converted({{file.unit().value_or(reading.job.unit)}, file.stock()}, reading.job.unit).media;
  if (quantity) reading.notes.push_back(fmt::format("its name gives the quantity {}", *quantity));
  number_repeated_ids(reading.job.items);
  return reading;
}

/// Says more than "this is no cut list" about what is surely none.
void refuse_other_kinds(std::string_view bytes, const std::string& extension) {
  if (bytes.starts_with("\xD0\xCF\x11\xE0"))
    refuse("this is an old or a locked Office file; save it as xlsx or CSV, without a password");
  if (is_one_of(extension, ".eps|.ps|.ai|.psd|.psb|.cdr|.indd|.gif|.bmp|.webp|.heic|.avif|.dwg|.svgz")) {
    refuse("Snug cannot read this {} file; save it as PDF, JPEG, PNG, TIFF, SVG or DXF", extension);
  }
  if (is_one_of(extension, ".pdf|.jpg|.jpeg|.png|.tif|.tiff|.svg|.dxf")) {
    refuse("{}", bytes.empty() ? "the file is empty" : "the file is damaged, or is not what its name says");
  }
}

Reading checked(Reading reading, const ReadOptions& options) {
  if (options.rotate) {
    for (Item& item : reading.job.items) {
      item.rotate = true;
      item.angles.clear();
    }
  }
  if (!reading.job.items.empty()) validate(reading.job);
  return reading;
}

}  // namespace

Reading read_one(std::string_view bytes, const std::string& path, const std::string& name, const ReadOptions& options) {
  const std::string extension = lowered(fs::path(path).extension().string());
  Reading reading;
  if (auto parts = PartFile::read(bytes, path.empty() ? "" : full_path(path), options)) {
    reading = read_parts(std::move(*parts), name, options);
  } else {
    refuse_other_kinds(bytes, extension);
    NamedFiles files(fs::path(path).parent_path(), options);
    reading = is_zip(bytes) ? read_workbook_list(bytes, options, files)
                            : read_text(decoded_text(bytes), extension == ".json", options, files);
    files.report_to(reading);
  }
  return checked(std::move(reading), options);
}

Reading read_case_of(const Json& json, const std::string& path, const ReadOptions& options) {
  NamedFiles files(fs::path(path).parent_path(), options);
  return checked(with_its_files(read_case(json, options), options, files), options);
}

}  // namespace snug
