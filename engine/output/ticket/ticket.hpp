#pragma once

#include "engine/output/formats.hpp"

namespace snug {

/// The job ticket, on A4: the price, the material, the orders and the parts, and then a page for each nest with its
/// picture and its cuts. Artwork that cannot be shown only gives a warning.
Output ticket_pdf(const Result& result);

}  // namespace snug
