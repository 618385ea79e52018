#pragma once

#include "engine/lab/report/study.hpp"

namespace snug::lab {

/// The files that these `-o` values name; a folder stands for all kinds. Refuses, before any run, one that cannot be
/// written or that is one of `inputs`.
std::vector<std::string> report_files(const std::vector<std::string>& outputs, const std::vector<std::string>& inputs);

/// What a file of that name is to hold.
std::string report_for(const std::string& path, const Study& study);

}  // namespace snug::lab
