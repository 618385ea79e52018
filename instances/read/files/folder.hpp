#pragma once

#include <string>
#include <vector>

namespace snug {

struct FolderListing {
  std::vector<std::string> files;  // within the folder, sorted as people count: 2 before 10
  std::vector<std::string> notes;  // on what is passed over
};

/// The files of a folder and its subfolders, but for hidden ones and what systems leave lying about.
FolderListing list_folder(const std::string& folder);

/// Whether Snug wrote this file as a result. Reading it as an input would pack a layout.
bool is_own_output(const std::string& path);

/// Whether the name is that of a letter, a font or the like, which may lie beside a job without being part of it.
bool is_paperwork(const std::string& path);

/// By its name: what a system or a program leaves in a folder, such as the lock `~$order.xlsx`.
bool is_litter(const std::string& name);

}  // namespace snug
