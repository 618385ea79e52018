#pragma once

#include "instances/job/curves/path.hpp"

namespace snug {

/// An area in one piece: its outer contour, which runs counter-clockwise, and then its holes, which run clockwise.
/// The functions here work on polygons within `tolerance` of the curves, and give the curves back wherever they remain.
using AreaPiece = Path;

/// What a path paints.
std::vector<AreaPiece> painted_pieces(const Path& path, bool even_odd, double tolerance);
/// What it paints within `window`, which is the contours of pieces.
std::vector<AreaPiece> pieces_within(const Path& path, bool even_odd, const Path& window, double tolerance);
/// What the contours of pieces cover together, with the cracks filled that are narrower than `seam`.
std::vector<AreaPiece> united_pieces(const Path& contours, double seam, double tolerance);

Path all_contours(const std::vector<AreaPiece>& pieces);
/// Of contours that run as those of pieces do.
double area_of_contours(const Path& contours, double tolerance);

}  // namespace snug
