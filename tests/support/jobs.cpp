#include "support/jobs.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "instances/error.hpp"
#include "instances/read/job_file.hpp"

namespace snug {

int seed_count(int usual) {
  const char* factor = std::getenv("SNUG_SEED_FACTOR");
  return static_cast<int>(std::ceil(usual * (factor != nullptr ? std::stod(factor) : 1)));
}

std::vector<int> seeds(int usual) {
  std::vector<int> all(seed_count(usual));
  std::iota(all.begin(), all.end(), 1);
  return all;
}

Decimal number(const std::string& text) { return Decimal::parse(text).value(); }

Job job_of(const std::string& json) { return read_job(Json::parse(json)); }

std::string text_of(const Job& job) {
  JsonWriter out;
  write_job(out, job);
  return out.finish();
}

Item item_of(std::string id, int width, int height, Count quantity, bool rotate) {
  return {std::move(id), Decimal::whole(width), Decimal::whole(height), quantity, rotate};
}

Job tiny_job(Random& random, Command command, int most_copies) {
  Job job;
  const int width = random.between(3, 8);
  const int height = random.between(3, 8);
  const int margin = random.chance(0.2) ? 1 : 0;
  job.margin = {Decimal::whole(margin), {}, {}, Decimal::whole(margin)};
  if (random.chance(0.3)) job.gap = {Decimal::whole(random.below(2)), Decimal::whole(random.below(2))};
  Medium& medium = job.media.emplace_back(
      Medium{"medium", random.chance(0.5), Decimal::whole(width + margin), Decimal::whole(height + margin)});
  if (medium.roll && command == Command::Pack && random.chance(0.6)) medium.length.reset();
  if (command != Command::Pack && random.chance(0.25)) job.sheets = 2;
  const int longest = random.between(3, 6);
  for (int left = random.between(std::max(1, most_copies - 3), most_copies); left > 0;) {
    const int quantity = random.chance(0.6) ? 1 : random.between(1, left);
    const int item_width = random.between(1, std::min(width, longest));
    const int item_height =
        random.chance(0.2) ? std::min(item_width, height) : random.between(1, std::min(height, longest));
    Item& item = job.items.emplace_back(
        item_of("i" + std::to_string(left), item_width, item_height, quantity, random.chance(0.5)));
    if (command == Command::Fill && random.chance(0.5)) item.value = Decimal::whole(random.below(20));
    left -= quantity;
  }
  return job;
}

Job planted_job(Random& random, int side, int pieces) {
  const Size sheet{random.between(side / 2 + 1, side), random.between(side / 2 + 1, side)};
  std::vector<Size> sizes{sheet};
  for (int attempt = 0; attempt < 10 * pieces && size_of(sizes) < pieces; ++attempt) {
    Size& size = sizes[random.below(size_of(sizes))];
    const auto width = static_cast<int>(size.width);
    const auto height = static_cast<int>(size.height);
    if (width >= 3 && height >= 3 && size_of(sizes) + 4 <= pieces && random.chance(0.4)) {
      const int left = random.between(1, width - 2);
      const int right = random.between(left + 1, width - 1);
      const int low = random.between(1, height - 2);
      const int high = random.between(low + 1, height - 1);
      size = {right - left, high - low};
      sizes.insert(sizes.end(),
                   {{right, low}, {width - right, high}, {width - left, height - high}, {left, height - low}});
    } else if (width >= 2 && random.chance(0.5)) {
      size.width = random.between(1, width - 1);
      sizes.push_back({width - size.width, height});
    } else if (height >= 2) {
      size.height = random.between(1, height - 1);
      sizes.push_back({width, height - size.height});
    }
  }
  Job job;
  job.media.push_back({"sheet", false, Decimal::whole(sheet.width), Decimal::whole(sheet.height)});
  for (Size size : sizes) {
    const bool rotate = random.chance(0.4);
    if (rotate && random.chance(0.5)) size = size.turned();
    job.items.push_back(item_of("p" + std::to_string(job.items.size()), static_cast<int>(size.width),
                                static_cast<int>(size.height), 1, rotate));
  }
  return job;
}

Job shop_job(Random& random, int designs, int most_quantity, bool roll) {
  Job job;
  job.media.push_back({"medium", roll, Decimal::whole(1200), Decimal::whole(roll ? 3000 : 1500)});
  job.gap = {number("2.5"), number("4")};
  job.margin = {Decimal::whole(10), Decimal::whole(5), Decimal::whole(7), Decimal::whole(10)};
  job.bleed = Decimal::whole(1);
  for (int design = 0; design < designs; ++design) {
    const int width = random.between(60, 600);
    const int height = random.between(60, 600);
    const int quantity = random.between((most_quantity + 1) / 2, most_quantity);
    job.items.push_back(item_of("d" + std::to_string(design), width, height, quantity, random.chance(0.7)));
  }
  return job;
}

std::vector<std::string> remedies_of(const Result& result) {
  std::vector<std::string> sentences;
  std::ranges::transform(result.remedies, std::back_inserter(sentences), &Remedy::text);
  return sentences;
}

Options with_effort(double effort, std::string method, Settings::Values settings) {
  return {.method = std::move(method), .settings = std::move(settings), .effort = effort, .threads = 1};
}

std::string refusal(const std::function<void()>& step) {
  try {
    step();
  } catch (const InputError& error) {
    return error.what();
  }
  return "";
}

}  // namespace snug
