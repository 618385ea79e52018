#pragma once

#include <filesystem>
#include <map>

#include "instances/read/files/part_file.hpp"

namespace snug {

/// From the root, and with the file's own name even if it is a link.
std::string full_path(const std::filesystem::path& file);

/// The names that have led to each file. `a/front.pdf` and `b/front.pdf` are two files, though a search for either may
/// end at the same one.
class FileClaims {
 public:
  struct Claim {
    std::string name;
    std::string folder;  // that the name stands for, in lower case
    bool exact;          // the file is where the name says
  };

  /// Returns an earlier claim that this one contradicts. A `foreign` path is from another machine or from before a
  /// move, and so contradicts only others of its kind.
  const Claim* add(const std::string& file, bool foreign, const Claim& claim);

 private:
  std::map<std::pair<std::string, bool>, Claim> claims_;
};

/// The artwork and the drawings that one job file or cut list names.
class NamedFiles {
 public:
  /// `folder` is that of the file that names them.
  NamedFiles(std::filesystem::path folder, const ReadOptions& options)
      : folder_(std::move(folder)),
        options_(options),
        claims_(options.claims ? options.claims : std::make_shared<FileClaims>()) {}

  /// The full path that a name stands for. There may be no such file.
  std::string locate(const std::string& name);

  /// The pages or the parts that `wanted.artwork` names, each with the rest of what `wanted` says. Its id may be empty
  /// and its size 0. Gives none for a file that cannot be read, if such files are to be skipped.
  std::vector<Item> items_for(const Item& wanted, Unit unit);

  /// Counts a file as named though it gives no items, so that it does not come in by way of its folder.
  void pass_over(const std::string& name);

  /// Adds the files, and what there is to say about them.
  void report_to(Reading& reading) const;

 private:
  [[nodiscard]] std::filesystem::path own_folder() const;
  PartFile& content_of(const std::string& path);

  std::filesystem::path folder_;
  const ReadOptions& options_;
  std::map<std::string, std::string> paths_;  // by name
  std::map<std::string, PartFile> contents_;  // by path
  std::shared_ptr<FileClaims> claims_;
  std::vector<std::string> notes_;
};

}  // namespace snug
