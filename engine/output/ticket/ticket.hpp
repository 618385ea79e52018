#pragma once

#include "engine/output/formats.hpp"

namespace snug {

/// The job ticket, on A4: the material, the parts, and each nest with its picture and its cuts. It opens no artwork.
Output ticket_pdf(const Result& result);

}  // namespace snug
