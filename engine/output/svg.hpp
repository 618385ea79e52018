#pragma once

#include "engine/output/formats.hpp"

namespace snug {

/// Every nest once, with its count, at true size and with the original curves. A browser shows it to fit its window.
/// The page for one nest is that nest, with nothing but the parts and the registration marks.
Output svg_output(const Result& result, const OutputOptions& options);

}  // namespace snug
