#pragma once

#include <filesystem>
#include <string>

namespace snug::web {

using Path = std::filesystem::path;

/// A new private folder, which is removed with all that it holds. Its `id` cannot be guessed.
class Folder {
 public:
  explicit Folder(const Path& parent, const std::string& prefix = "");
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;
  ~Folder();

  [[nodiscard]] const std::string& id() const { return id_; }
  [[nodiscard]] const Path& path() const { return path_; }
  Path operator/(std::string_view name) const { return path_ / name; }

 private:
  std::string id_;
  Path path_;
};

/// The folder that holds all files of one server. Making one removes those that killed servers left behind.
class ServerFolder : public Folder {
 public:
  ServerFolder();
  ~ServerFolder();

  [[nodiscard]] std::uintmax_t bytes() const;

 private:
  int lock_;
};

/// Whether `path` can only mean a file in a folder, or in the folders within it.
bool is_inner_path(std::string_view path);

/// Gives `target` the files that `source` has now, at no cost in space. A file that is replaced later stays as it was.
void link_files(const Path& source, const Path& target);

}  // namespace snug::web
