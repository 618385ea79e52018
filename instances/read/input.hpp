#pragma once

#include "instances/read/reading.hpp"

namespace snug {

/// Reads files of any known kind, by their content, and folders of them, into one job. The first file's unit stands,
/// unless one is given. So do the media and spacings of the one file that has any. The job may have no items.
Reading read_inputs(const std::vector<std::string>& paths, const ReadOptions& options);

/// Reads files as if a folder held them, and so without Snug's own results, letters and the like.
Reading read_folder_files(const std::vector<std::string>& files, const ReadOptions& options);

/// Reads what a file might hold, such as pasted cells or a job in a request.
Reading read_content(std::string_view bytes, const ReadOptions& options);

/// Gives each item's artwork its full path. `folder` is that of the job file or the result that names it.
void locate_artwork(Job& job, const std::string& folder, const ReadOptions& options);

/// The same job with every length in `unit`.
Job converted(Job job, Unit unit);

}  // namespace snug
