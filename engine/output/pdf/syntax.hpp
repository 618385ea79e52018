#pragma once

#include <string>

#include "instances/job/curves/path.hpp"
#include "instances/read/artwork/qpdf.hpp"

namespace snug {

/// Each is followed by a space. PDF knows no exponents.
std::string pdf_numbers(std::initializer_list<double> numbers, int places = 4);
/// The operators that build the path, without one that paints it.
std::string pdf_path(const Path& path);
PdfObject pdf_box(const Extent& box);
/// `entries` is what goes between the brackets of its dictionary. A `filter` says how `data` is already packed.
PdfObject pdf_stream(QPDF& pdf, const std::string& data, const std::string& entries = "",
                     const std::string& filter = "", const std::string& filter_entries = "");

}  // namespace snug
