#pragma once

#include "engine/output/formats.hpp"

namespace snug {

/// The print-ready PDF: each distinct nest once, at true size.
Output imposed_pdf(const Result& result, const OutputOptions& options);

}  // namespace snug
