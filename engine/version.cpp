#include "engine/version.hpp"

#include "encodings/formula/solver.hpp"

namespace snug {

std::string version() { return SNUG_VERSION; }

std::string z3_version() { return Solver::version(); }

}  // namespace snug
