#include "instances/read/artwork/silhouette.hpp"

#include "instances/read/artwork/images/row_packer.hpp"

namespace snug {
namespace {

constexpr Count kMostCellsAcross = 2000;
/// With more, as of spray or a halftone, an offset would take minutes. Larger cells merge such dots.
constexpr std::size_t kMostEdgePoints = 50'000;

/// The opacity of an image, in square cells with a clear one all round. A cell is as opaque as its most opaque pixel,
/// so that no thin line is lost.
class OpacityGrid {
 public:
  OpacityGrid(const Image& image, Count step)
      : step_(step),
        columns_(static_cast<int>((image.width + step_ - 1) / step_) + 2),
        cells_(columns_ * ((image.height + step_ - 1) / step_ + 2)) {
    unsigned char least = 0xFF;
    Count y = 0;
    unpack_alpha(image, [&](PixelRow row) {
      unsigned char* cells = &cells_[(y++ / step_ + 1) * columns_ + 1];
      for (Count x = 0; x < image.width; ++x) {
        const unsigned char alpha = row[x * image.bits / 8];
        cells[x / step_] = std::max(cells[x / step_], alpha);
        least = std::min(least, alpha);
      }
    });
    level_ = (std::ranges::max(cells_) | 1) / 2.0;
    has_clear_pixels_ = least < level_;
  }

  /// From now on a quarter as much counts as opaque.
  void take_in_faint_cells() {
    level_ /= 4;
    fill_holes();
  }

  [[nodiscard]] bool has_clear_pixels() const { return has_clear_pixels_; }

  /// Makes opaque what cannot be reached from the border, and says whether there was any.
  bool fill_holes() {
    std::vector<bool> outside(cells_.size());
    std::vector<int> open{0};
    outside[0] = true;
    while (!open.empty()) {
      const int cell = open.back();
      open.pop_back();
      for (const int next : {cell - 1, cell + 1, cell - columns_, cell + columns_}) {
        if (next < 0 || next >= size_of(cells_) || outside[next] || is_opaque(next)) continue;
        outside[next] = true;
        open.push_back(next);
      }
    }
    bool found = false;
    for (int cell = 0; cell < size_of(cells_); ++cell) {
      if (outside[cell] || is_opaque(cell)) continue;
      cells_[cell] = 0xFF;
      found = true;
    }
    return found;
  }

  /// In pixels from the corner at which the stored image starts.
  [[nodiscard]] std::vector<Polyline> edges() const {
    std::vector<Polyline> rings;
    std::vector<bool> followed(cells_.size());
    for (int cell = 1; cell < size_of(cells_); ++cell) {
      if (is_opaque(cell) && !is_opaque(cell - 1) && !followed[cell]) rings.push_back(edge_from(cell, followed));
    }
    return rings;
  }

 private:
  [[nodiscard]] bool is_opaque(int cell) const { return cells_[cell] > level_; }

  [[nodiscard]] Vec2 centre_of(int cell) const {
    const int row = cell / columns_;
    return Vec2{cell % columns_ - 0.5, row - 0.5} * step_;
  }

  /// Walks between opaque and clear cells, and takes the point between each pair at which the opacity is the level.
  [[nodiscard]] Polyline edge_from(int start, std::vector<bool>& followed) const {
    const std::array<int, 4> ways{-1, -columns_, 1, columns_};
    Polyline ring;
    int cell = start;
    int out = 0;
    do {
      const int clear = cell + ways[out];
      const double share = (cells_[cell] - level_) / (cells_[cell] - cells_[clear]);
      ring.push_back(centre_of(cell) + (centre_of(clear) - centre_of(cell)) * share);
      if (out == 0) followed[cell] = true;
      const int ahead = ways[(out + 1) % 4];
      if (is_opaque(clear + ahead)) {
        cell = clear + ahead;
        out = (out + 3) % 4;
      } else if (is_opaque(cell + ahead)) {
        cell += ahead;
      } else {
        out = (out + 1) % 4;
      }
    } while (cell != start || out != 0);
    return ring;
  }

  Count step_;
  int columns_;
  std::vector<unsigned char> cells_;
  double level_ = 0;  // never a whole number, so that each cell lies on one side of it
  bool has_clear_pixels_ = false;
};

/// Evens out the steps that pixels leave.
Polyline without_steps(Polyline ring) {
  constexpr int kPasses = 4;
  const int count = size_of(ring);
  for (int pass = 0; pass < kPasses && count > 4 * kPasses; ++pass) {
    const Polyline before = ring;
    for (int at = 0; at < count; ++at)
      ring[at] = (before[(at + count - 1) % count] + before[at] * 2 + before[(at + 1) % count]) * 0.25;
  }
  return ring;
}

}  // namespace

std::optional<Silhouette> silhouette_of(const Image& image) {
  if (image.alpha.empty()) return std::nullopt;
  const Count longer = std::max(image.width, image.height);
  const Affine to_square =
      image.upright() * Affine::translation({0, 1}) * Affine::scaling(1.0 / image.width, -1.0 / image.height);
  for (Count step = (longer + kMostCellsAcross - 1) / kMostCellsAcross;; step *= 2) {
    OpacityGrid grid(image, step);
    if (!grid.has_clear_pixels()) return std::nullopt;
    Silhouette silhouette{.grain = 1.0 * step / longer, .has_holes = grid.fill_holes()};
    std::size_t points = 0;
    for (Polyline& ring : grid.edges()) {
      points += ring.size();
      for (Vec2& point : silhouette.islands.emplace_back(without_steps(std::move(ring)))) point = to_square(point);
    }
    if (points > kMostEdgePoints) continue;
    grid.take_in_faint_cells();
    silhouette.visible = grid.edges();
    for (Polyline& ring : silhouette.visible) std::ranges::transform(ring, ring.begin(), to_square);
    return silhouette;
  }
}

}  // namespace snug
