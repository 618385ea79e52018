#pragma once

#include <functional>

#include "instances/job/linework.hpp"
#include "instances/read/drawings/dxf/dxf_records.hpp"

namespace snug {

/// The lines of a TEXT, MTEXT or ATTRIB, without their formatting, and without a pen. None for any other entity.
/// `decode` turns the file's bytes into UTF-8.
std::vector<Mark> text_of(const DxfRecord& entity, const std::function<std::string(std::string_view)>& decode);

}  // namespace snug
