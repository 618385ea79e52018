#pragma once

#include "engine/lab/report/study.hpp"

namespace snug::lab {

/// The whole report as one page, which loads nothing and runs nothing.
std::string html_report(const Study& study);

}  // namespace snug::lab
