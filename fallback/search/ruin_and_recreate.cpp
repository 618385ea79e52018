#include "fallback/search/ruin_and_recreate.hpp"

#include <algorithm>
#include <utility>

#include "fallback/placers/free_space.hpp"
#include "fallback/search/annealing.hpp"

namespace snug {
namespace {

constexpr Count kWeighingPeriod = 50;
constexpr double kValueHeat = 0.03;  // of the mean value
constexpr double kAreaHeat = 0.02;   // of the mean area
constexpr double kWeightDecay = 0.002;
constexpr double kWeightRise = 0.05;
constexpr double kGathering = 0.5;
constexpr int kMostTaken = 6;          // from one sheet
constexpr double kFarChance = 0.3;     // that an item is taken at random, not the nearest
constexpr int kMostRuined = 3;         // sheets in one step
constexpr double kBlinkChance = 0.15;  // that only one way of an item is tried
constexpr double kOrderNoise = 2;

struct Sheet {
  std::vector<Placement> placements;
  FreeSpace space;
  double free = 0;  // share of its area
};

class RuinAndRecreate {
 public:
  RuinAndRecreate(Incumbent& best, Budget& budget, std::uint64_t seed)
      : problem_(best.problem()),
        best_(best),
        budget_(budget),
        random_(seed),
        frame_(problem_.frame),
        smallest_(frame_) {
    for (const Kind& kind : problem_.kinds) {
      smallest_ = {std::min(smallest_.width, kind.ways.least_width()),
                   std::min(smallest_.height, kind.ways.least_height())};
    }
  }

  void run() {
    while (budget_.spend(std::exchange(work_, 0)) && !best_.solved()) {
      if ((started_from_ != best_.cost() || steps_ == 0) && !start()) return;
      anneal_step(
          cost_, temperature_, random_, [&] { ruin(); }, [&](double threshold) { return recreate(threshold); },
          [&] { undo(); });
      if (problem_.goal == Goal::Value ? cost_ < least_cost_ : homeless_.empty()) offer();
      if (++steps_ % kWeighingPeriod == 0 && problem_.goal != Goal::Value) reweigh();
    }
  }

 private:
  [[nodiscard]] double share(int kind) const { return shares_[kind]; }

  /// Takes the best layout apart as far as the next target needs. False if there is no such target.
  bool start() {
    started_from_ = best_.cost();
    Layout layout = best_.has_layout() ? expanded(best_.layout()) : Layout();
    std::ranges::stable_sort(layout, std::greater(), &Nest::area);
    Count sheets = problem_.goal == Goal::Material ? size_of(layout) - 1 : std::min(problem_.nests, problem_.copies());
    if (problem_.trims_nests()) {
      frame_.height = problem_.length_for(started_from_ - 1);
      if (frame_.height > problem_.frame.height) return false;
      sheets = 1;
    }
    if (sheets < 1) return false;
    layout.resize(sheets);
    std::vector<Count> left = problem_.counts();
    weigh();
    sheets_.resize(sheets);
    for (int i = 0; i < sheets; ++i) {
      // A print run's overrun is dropped too.
      std::erase_if(layout[i].placements, [&](const Placement& placed) {
        if (placed.top() > frame_.height || left[placed.kind] == 0) return true;
        --left[placed.kind];
        return false;
      });
      sheets_[i].placements = std::move(layout[i].placements);
      rebuild(sheets_[i]);
    }
    homeless_.clear();
    for (int kind = 0; kind < size_of(left); ++kind) homeless_.insert(homeless_.end(), left[kind], kind);
    saved_at_.assign(sheets, -1);
    least_cost_ = cost_ = current_cost();
    return true;
  }

  void weigh() {
    shares_.clear();
    weights_.clear();
    double total = 0;
    for (const Kind& kind : problem_.kinds) {
      shares_.push_back(static_cast<double>(kind.ways.least_area()) / static_cast<double>(frame_.area()));
      weights_.push_back(problem_.goal == Goal::Value ? static_cast<double>(kind.value) : shares_.back());
      total += weights_.back() * static_cast<double>(kind.count);
    }
    temperature_ =
        total / static_cast<double>(problem_.copies()) * (problem_.goal == Goal::Value ? kValueHeat : kAreaHeat);
  }

  /// Weights rise for the homeless, and sink back towards the area for all.
  void reweigh() {
    for (int kind = 0; kind < size_of(weights_); ++kind)
      weights_[kind] += kWeightDecay * (share(kind) - weights_[kind]);
    for (const int kind : homeless_) weights_[kind] += kWeightRise * share(kind);
    work_ += Work{2} * size_of(weights_);
    cost_ = current_cost();
  }

  /// Free space is worth more in one place than spread over all sheets.
  [[nodiscard]] double gathering() const { return problem_.goal == Goal::Value ? 0 : kGathering; }

  [[nodiscard]] double current_cost() const {
    double cost = 0;
    for (const int kind : homeless_) cost += weights_[kind];
    for (const Sheet& sheet : sheets_) cost -= gathering() * sheet.free * sheet.free;
    return cost;
  }

  void rebuild(Sheet& sheet) {
    sheet.space.reset(frame_);
    sheet.free = 1;
    for (const Placement& placed : sheet.placements) occupy(sheet, placed);
  }

  void occupy(Sheet& sheet, const Placement& placed) {
    work_ += 130 + Work{35} * sheet.space.size();
    sheet.space.occupy(placed, smallest_);
    sheet.free -= share(placed.kind);
  }

  Sheet& touch(int index) {
    if (saved_at_[index] != steps_) {
      saved_at_[index] = steps_;
      if (touched_.size() == saved_.size()) saved_.emplace_back();
      saved_[touched_.size()] = sheets_[index];
      touched_.push_back(index);
      work_ += 150;
    }
    return sheets_[index];
  }

  /// Takes out an item and its nearest neighbours.
  void ruin(Sheet& sheet) {
    std::vector<Placement>& placements = sheet.placements;
    if (placements.empty()) return;
    const Placement centre = placements[random_.below(size_of(placements))];
    const int count = random_.between(1, std::min(size_of(placements), kMostTaken));
    const auto distance = [&](const Placement& other) {
      return std::max(
          {other.x - centre.right(), centre.x - other.right(), other.y - centre.top(), centre.y - other.top()});
    };
    for (int i = 0; i < count; ++i) {
      auto nearest = std::ranges::min_element(placements, {}, distance);
      if (random_.chance(kFarChance)) nearest = placements.begin() + random_.below(size_of(placements));
      homeless_.push_back(nearest->kind);
      *nearest = placements.back();
      placements.pop_back();
    }
    work_ += Work{4} * count * size_of(placements);
    // Items always go to a room's lower left corner; mirroring gives the other corners their turn.
    const int mirror = random_.below(4);
    for (Placement& placed : placements) {
      if (mirror % 2 == 1) placed.x = frame_.width - placed.right();
      if (mirror / 2 == 1) placed.y = frame_.height - placed.top();
    }
    rebuild(sheet);
  }

  void ruin() {
    touched_.clear();
    homeless_before_ = homeless_;
    const int sheets = random_.between(1, std::min(kMostRuined, size_of(sheets_)));
    for (int i = 0; i < sheets; ++i) {
      int index = random_.below(size_of(sheets_));
      const int rival = random_.below(size_of(sheets_));
      if (i == 0 && sheets_[rival].free > sheets_[index].free) index = rival;
      ruin(touch(index));
    }
  }

  bool insert(int kind) {
    FreeSpace::Spot spot;
    int home = -1;
    const double needed = share(kind) - 1e-9;
    for (int index = 0; index < size_of(sheets_); ++index) {
      const Sheet& sheet = sheets_[index];
      if (sheet.free < needed) continue;
      work_ += 25 + Work{10} * sheet.space.size();
      if (sheet.space.find_spot(kind, ways_of(kind), spot)) home = index;
    }
    work_ += 100 + 3 * size_of(sheets_);
    if (home < 0) return false;
    Sheet& sheet = touch(home);
    sheet.placements.push_back(spot.placement);
    occupy(sheet, spot.placement);
    return true;
  }

  Ways ways_of(int kind) {
    const Ways& ways = problem_.kinds[kind].ways;
    return ways.size() > 1 && random_.chance(kBlinkChance) ? Ways{ways[random_.below(2)]} : ways;
  }

  double recreate(double threshold) {
    queue_.clear();
    const double noise = random_.unit() * kOrderNoise;
    for (const int kind : homeless_) queue_.emplace_back(weights_[kind] * (1 + noise * random_.unit()), kind);
    std::ranges::sort(queue_, std::greater());
    work_ += 300 + Work{60} * size_of(queue_) + size_of(sheets_);
    homeless_.clear();
    double lost = 0;
    // Gathering could make up for a little, but seldom for more than this.
    const double hopeless = threshold - cost_ + weight_of(homeless_before_) + 0.25 * gathering();
    for (const auto& [priority, kind] : queue_) {
      if (insert(kind)) continue;
      homeless_.push_back(kind);
      lost += weights_[kind];
      if (lost > hopeless) return 1e300;
    }
    return homeless_.empty() && problem_.goal != Goal::Value ? -1e9 : current_cost();
  }

  [[nodiscard]] double weight_of(const std::vector<int>& kinds) const {
    double weight = 0;
    for (const int kind : kinds) weight += weights_[kind];
    return weight;
  }

  void undo() {
    for (int i = 0; i < size_of(touched_); ++i) std::swap(sheets_[touched_[i]], saved_[i]);
    homeless_.swap(homeless_before_);
  }

  void offer() {
    Layout layout;
    for (const Sheet& sheet : sheets_) layout.push_back({sheet.placements});
    best_.offer(std::move(layout), "ruin and recreate");
    least_cost_ = cost_;
    if (problem_.goal == Goal::Value) started_from_ = best_.cost();
  }

  const Problem& problem_;
  Incumbent& best_;
  Budget& budget_;
  Random random_;
  Size frame_, smallest_;
  std::vector<double> shares_, weights_;
  std::vector<Sheet> sheets_, saved_;
  std::vector<int> homeless_, homeless_before_, touched_;
  std::vector<Count> saved_at_;
  std::vector<std::pair<double, int>> queue_;
  Cost started_from_ = 0;
  double cost_ = 0, least_cost_ = 0, temperature_ = 0;
  Count steps_ = 0;
  Work work_ = 0;
};

}  // namespace

void ruin_and_recreate(Incumbent& best, Budget& budget, std::uint64_t seed) {
  RuinAndRecreate(best, budget, seed).run();
}

}  // namespace snug
