#pragma once

#include <string>
#include <vector>

#include "engine/solve/solve.hpp"
#include "instances/random.hpp"

namespace snug {

/// `usual`, times the environment's SNUG_SEED_FACTOR.
int seed_count(int usual);
/// That many seeds for a property test.
std::vector<int> seeds(int usual);

Decimal number(const std::string& text);
/// A job file's text, without its `format`.
Job job_of(const std::string& json);
std::string text_of(const Job& job);
Item item_of(std::string id, int width, int height, Count quantity = 1, bool rotate = true);

/// Small whole sizes, with many equal items, squares, exact fits, gaps, margins and mixed rotation.
Job tiny_job(Random& random, Command command, int most_copies = 5);
/// One sheet, and the pieces that it was cut into. Some cuts are pinwheels.
Job planted_job(Random& random, int side, int pieces);
/// Sizes as a print shop has them, on a roll or on sheets.
Job shop_job(Random& random, int designs, int most_quantity, bool roll);

/// The sentences of its remedies.
std::vector<std::string> remedies_of(const Result& result);

/// A fixed amount of work on one thread.
Options with_effort(double effort, std::string method = "auto", Settings::Values settings = {});

/// The message of the InputError that `step` throws, or an empty one.
std::string refusal(const std::function<void()>& step);

}  // namespace snug
