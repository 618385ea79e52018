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

/// The one entry of the folder whose name differs in case only, or if it is a file, in having an extension.
/// Lists are often made where case is free.
std::optional<fs::path> lookalike(const fs::path& folder, std::string_view name, bool of_file) {
  const auto is_wanted_kind = [&](const fs::path& path) { return is_file(path) == of_file; };
  std::error_code error;
  if (fs::exists(folder / name, error) && is_wanted_kind(folder / name)) return folder / name;
  const std::string wanted = lowered(name);
  std::vector<fs::path> found;
  for (fs::directory_iterator entry(folder, error); !error && entry != fs::directory_iterator();
       entry.increment(error)) {
    const fs::path& other = entry->path();
    const bool alike =
        lowered(other.filename().string()) == wanted || (of_file && lowered(other.stem().string()) == wanted);
    if (alike && is_wanted_kind(other)) found.push_back(other);
  }
  return found.size() == 1 ? std::optional(found.front()) : std::nullopt;
}

/// The file that the steps lead to. If the path `may_have_moved`, its first steps are dropped until they lead to one.
std::optional<fs::path> search(const fs::path& folder, std::string_view path, bool may_have_moved) {
  const std::vector<std::string_view> steps = split(path, '/');
  for (int first = 0; first < (may_have_moved ? size_of(steps) : 1); ++first) {
    std::optional<fs::path> found = folder;
    for (int step = first; found && step < size_of(steps); ++step)
      found = lookalike(*found, steps[step], step + 1 == size_of(steps));
    if (found) return found;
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

const FileClaims::Claim* FileClaims::add(const std::string& file, bool foreign, const Claim& claim) {
  const Claim& first = claims_.try_emplace({file, foreign}, claim).first->second;
  return first.folder == claim.folder || (first.exact && claim.exact) ? nullptr : &first;
}

std::string NamedFiles::locate(const std::string& name) {
  if (const auto known = paths_.find(name); known != paths_.end()) return known->second;
  const std::string bare = bare_name(name);
  if (bare.empty() || bare == "." || bare == ".." || name.size() > 4096 || name.find('\0') != std::string::npos) {
    refuse("\"{}\" is no file's name", name.substr(0, 100));
  }
  if (options_.upload_folder == "") refuse("the file \"{}\" was not uploaded", bare);
  const fs::path folder = own_folder();
  const std::string slashed = replaced(name, "\\", "/");
  const bool full = slashed.starts_with('/') || slashed.find(":/") == 1;
  const fs::path meant = (folder / slashed).lexically_normal();
  const bool reachable = !options_.upload_folder || lies_within(meant, *options_.upload_folder);
  fs::path path = options_.upload_folder ? meant : folder / (is_file(folder / name) ? name : slashed);
  if (!reachable) path = folder / without_way_out(slashed);
  const bool exact = reachable && is_file(path);
  std::optional<fs::path> found;
  if (!exact && reachable) found = lookalike(path.parent_path(), bare, true);
  if (!exact && !found && (full || options_.upload_folder || slashed.find("..") == std::string::npos))
    found = search(folder, without_way_out(slashed), full || options_.upload_folder);
  // A missing file outside the upload gets its bare name, unless another path has that.
  const bool outside = options_.upload_folder && (full || !reachable);
  const fs::path file = found.value_or(outside && !exact ? folder / bare : path);
  const FileClaims::Claim claim{name, lowered((full && !exact ? fs::path(slashed) : meant).parent_path().string()),
                                exact};
  const FileClaims::Claim* rival = claims_->add(full_path(file), full && !exact, claim);
  if (rival != nullptr && is_file(file))
    refuse(R"("{}" and "{}" are two files, and only {} was found)", rival->name, name,
           file.lexically_relative(folder).string());
  if (found) notes_.push_back(fmt::format("\"{}\" was found as {}", name, found->lexically_relative(folder).string()));
  return paths_[name] = full_path(rival != nullptr ? path : file);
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
