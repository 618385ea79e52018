#include "instances/read/files/folder.hpp"

#include <algorithm>
#include <array>
#include <filesystem>
#include <fstream>
#include <set>

#include "instances/error.hpp"
#include "instances/job/words.hpp"

namespace snug {
namespace {

namespace fs = std::filesystem;

constexpr int kDeepest = 32;
constexpr std::size_t kMostFiles = 100'000;

/// With each number led by its length, so that 2 comes before 10.
std::string counting_key(const std::string& name) {
  const std::string lower = lowered(name);
  std::string key;
  for (std::size_t at = 0; at < lower.size();) {
    const std::size_t end = std::min(lower.find_first_not_of("0123456789", at), lower.size());
    if (end == at) {
      key += lower[at++];
      continue;
    }
    at = std::min(lower.find_first_not_of('0', at), end);
    key += fmt::format("{:03}{}", end - at, lower.substr(at, end - at));
    at = end;
  }
  return key;
}

void walk(const fs::path& root, const fs::path& within, int depth, std::set<fs::path>& seen, FolderListing& listing) {
  std::error_code error;
  if (!seen.insert(fs::canonical(root / within, error)).second) {
    listing.notes.push_back(fmt::format("{} is not read: it leads to a folder that is", within.string()));
    return;
  }
  if (depth > kDeepest) refuse("its folders are nested more than {} deep", kDeepest);
  std::set<std::pair<std::string, std::string>> names;
  for (fs::directory_iterator entry(root / within, error); !error && entry != fs::directory_iterator();
       entry.increment(error)) {
    const std::string name = entry->path().filename().string();
    if (!is_litter(name)) names.emplace(counting_key(name), name);
  }
  if (error) refuse("{} cannot be read: {}", within.empty() ? "the folder" : within.string(), error.message());
  for (const auto& entry : names) {
    const fs::path path = within / entry.second;
    const fs::file_status status = fs::status(root / path, error);
    if (fs::is_directory(status)) {
      walk(root, path, depth + 1, seen, listing);
    } else if (fs::is_other(status)) {
      listing.notes.push_back(fmt::format("{} is not read: it is no plain file", path.string()));
    } else {
      listing.files.push_back(path.string());
    }
    if (listing.files.size() > kMostFiles) refuse("it holds more than {} files", kMostFiles);
  }
}

}  // namespace

bool is_litter(const std::string& name) {
  return name.starts_with('.') || name.starts_with("~$") || name.ends_with('~') ||
         is_one_of(name,
                   "thumbs.db|ehthumbs.db|desktop.ini|__macosx|icon\r|@eadir|$recycle.bin|system volume information");
}

FolderListing list_folder(const std::string& folder) {
  FolderListing listing;
  std::set<fs::path> seen;
  walk(folder, {}, 0, seen, listing);
  return listing;
}

bool is_own_output(const std::string& path) {
  std::string bytes(512, '\0');
  std::ifstream(path, std::ios::binary).read(bytes.data(), static_cast<std::streamsize>(bytes.size()));
  const std::string start = replaced(std::string(trimmed(bytes)), "\r", "");
  if (start.starts_with('{')) return start.find("\"snug-result/") != std::string_view::npos;
  if (start.starts_with("nest,repeat,item,")) return true;
  // A comment of PDF, SVG or DXF.
  return std::ranges::any_of(std::array{"\n% Made by Snug", "<!-- Made by Snug -->", "999\nMade by Snug"},
                             [&](const char* mark) { return start.find(mark) != std::string_view::npos; });
}

bool is_paperwork(const std::string& path) {
  return is_one_of(
             fs::path(path).extension().string(),
             ".txt|.md|.rtf|.doc|.docx|.odt|.eml|.msg|.htm|.html|.xml|.xmp|.log|.ini|.url|.lnk|.icc|.icm|.otf|.ttf") ||
         is_one_of(fs::path(path).filename().string(), "readme|license|notes");
}

}  // namespace snug
