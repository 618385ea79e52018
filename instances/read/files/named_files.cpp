#include "instances/read/files/named_files.hpp"

#include <algorithm>

#include "instances/job/artwork.hpp"
#include "instances/job/words.hpp"
#include "instances/read/text_file.hpp"

namespace snug {
namespace {

namespace fs = std::filesystem;

bool is_file(const fs::path& path) {
  std::error_code ignored;
  return fs::is_regular_file(path, ignored);
}

/// The one file whose name differs in case only, or in having an extension. Lists are often made where case is free.
std::optional<fs::path> lookalike(const fs::path& path) {
  const std::string wanted = lowered(path.filename().string());
  std::vector<fs::path> found;
  std::error_code error;
  for (fs::directory_iterator entry(path.parent_path(), error); !error && entry != fs::directory_iterator();
       entry.increment(error)) {
    const fs::path& other = entry->path();
    if ((lowered(other.filename().string()) == wanted || lowered(other.stem().string()) == wanted) && is_file(other)) {
      found.push_back(other);
    }
  }
  return found.size() == 1 ? std::optional(found.front()) : std::nullopt;
}

/// A full path from another machine, or from before a move: the longest end of it that is found in `folder`.
std::optional<fs::path> moved_to(const fs::path& folder, std::string_view path) {
  for (auto slash = path.find('/'); slash != std::string_view::npos; slash = path.find('/', slash + 1)) {
    fs::path there = folder / fs::path(path.substr(slash + 1)).relative_path();
    if (is_file(there)) return there;
  }
  return std::nullopt;
}

bool lies_within(const fs::path& path, const fs::path& folder) {
  const fs::path way = path.lexically_relative(fs::absolute(folder).lexically_normal());
  return !way.empty() && *way.begin() != "..";
}

/// The path without its root and its steps upwards.
std::string without_way_out(std::string_view path) {
  std::vector<std::string> steps;
  for (const std::string_view step : split(path, '/')) {
    if (!step.empty() && step != "." && step != "..") steps.emplace_back(step);
  }
  return joined(steps, "/");
}

std::string bare_name(std::string_view name) { return std::string(name.substr(name.find_last_of("/\\") + 1)); }

}  // namespace

std::string full_path(const fs::path& file) {
  const fs::path path = fs::absolute(file);
  std::error_code error;
  const fs::path folder = fs::weakly_canonical(path.parent_path(), error);
  return (error ? path : folder / path.filename()).string();
}

std::string NamedFiles::locate(const std::string& name) {
  if (const auto known = paths_.find(name); known != paths_.end()) return known->second;
  const std::string bare = bare_name(name);
  if (bare.empty() || bare == "." || bare == ".." || name.size() > 4096 || name.find('\0') != std::string::npos) {
    refuse("\"{}\" is no file's name", name.substr(0, 100));
  }
  if (options_.upload_folder == "") refuse("the file \"{}\" was not uploaded", bare);
  const fs::path folder = own_folder();
  const std::string slashed = fs::path(replaced(name, "\\", "/")).lexically_normal().string();
  fs::path path = (folder / slashed).lexically_normal();
  if (!options_.upload_folder) path = folder / (is_file(folder / name) ? name : replaced(name, "\\", "/"));
  const bool reachable = !options_.upload_folder || lies_within(path, *options_.upload_folder);
  if (!reachable) path = folder / without_way_out(slashed);
  std::optional<fs::path> found;
  if (!is_file(path)) {
    if (options_.upload_folder || slashed.starts_with('/') || slashed.find(":/") == 1)
      found = moved_to(folder, "/" + without_way_out(slashed));
    if (!found) found = lookalike(path);
    if (!found && options_.upload_folder) found = lookalike(folder / bare).value_or(folder / bare);
  }
  // `a/front.pdf` and `b/front.pdf` are two files, though a search for either may end at the same one.
  const auto [claim, is_first] =
      claims_.try_emplace(full_path(found.value_or(path)), Claim{lowered(slashed), found.has_value()});
  if (!is_first && fs::path(claim->second.name).parent_path() != fs::path(lowered(slashed)).parent_path()) {
    if (!found && claim->second.searched)
      refuse(R"("{}" and "{}" are two files, and there is only the first)", name, claim->second.name);
    found.reset();
  }
  if (found && is_file(*found))
    notes_.push_back(fmt::format("\"{}\" was found as {}", name, found->lexically_relative(folder).string()));
  return paths_[name] = full_path(found.value_or(path));
}

fs::path NamedFiles::own_folder() const {
  const fs::path folder = fs::absolute(folder_ / ".").lexically_normal();
  const bool confined = options_.upload_folder && !lies_within(folder, *options_.upload_folder);
  return confined ? fs::absolute(*options_.upload_folder).lexically_normal() : folder;
}

void NamedFiles::pass_over(const std::string& name) {
  try {
    locate(name);
  } catch (const InputError&) {
    return;  // what is no file's name is in no folder either
  }
}

PartFile& NamedFiles::content_of(const std::string& path) {
  if (const auto known = contents_.find(path); known != contents_.end()) return known->second;
  if (!is_file(path) && options_.upload_folder) refuse("it was not uploaded");
  if (!is_file(path)) refuse("there is no file {}", path);
  auto file = PartFile::read(read_bytes(path), path, options_);
  if (!file) refuse("it is no PDF, JPEG, PNG, TIFF, SVG or DXF; --columns file= reads a cut list without its files");
  return contents_.emplace(path, std::move(*file)).first->second;
}

std::vector<Item> NamedFiles::items_for(const Item& wanted, Unit unit) {
  const std::string& name = wanted.artwork->file;
  const int page = wanted.artwork->page;
  try {
    const std::string path = locate(name);
    Item named = wanted;
    if (named.id.empty())
      named.id = fs::path(bare_name(name)).stem().string() + (page > 1 ? fmt::format(" p{}", page) : "");
    int back_pages = 0;
    if (const auto& back = wanted.artwork->back; back && !back->file.empty()) {
      rename_files(named, [&](const std::string& file) { return locate(file); });
      at_place("its back " + back->file, [&] {
        back_pages = content_of(named.artwork->back->file).pages();
        if (back_pages == 0) refuse("a drawing cannot be a back; save it as PDF");
      });
    }
    std::vector<Item> items = at_place(name, [&] { return content_of(path).items_for(named, unit, back_pages); });
    for (const Item& item : items) {
      if (has_back(item) && item.artwork->back->file != path) content_of(item.artwork->back->file).note_back_of(item);
    }
    return items;
  } catch (const InputError& error) {
    if (!options_.skip_unreadable) throw;
    notes_.push_back(fmt::format("left out {}", error.what()));
    return {};
  }
}

void NamedFiles::report_to(Reading& reading) const {
  for (const auto& entry : paths_) reading.files.push_back(entry.second);
  for (const auto& [path, content] : contents_) {
    reading.dpi_use.add(content.dpi_use());
    for (const std::string& note : content.notes())
      reading.notes.push_back(fmt::format("{}: {}", bare_name(path), note));
  }
  reading.notes.insert(reading.notes.end(), notes_.begin(), notes_.end());
}

}  // namespace snug
