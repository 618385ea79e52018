#pragma once

#include "hybrid/exact/one_sheet.hpp"

namespace snug {

/// Do the items fit `sheets` frames? It deals them out, largest first, and asks the oracle about each sheet.
Answer assign_to_sheets(const Problem& problem, Count sheets, SheetOracle& oracle, Budget& budget);

}  // namespace snug
