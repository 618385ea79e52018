#pragma once

#include <string>
#include <vector>

namespace snug::lab {

using Words = std::vector<std::string>;

/// The values that texts such as `a,b` and `1..5,10` stand for.
Words listed_values(const Words& texts);

/// Every way to take one from each list. The last list varies fastest.
std::vector<Words> combinations(const std::vector<Words>& lists);

}  // namespace snug::lab
