#pragma once

#include <functional>
#include <memory>
#include <span>

#include "instances/read/artwork/images/image.hpp"

namespace snug {

using PixelRow = std::span<unsigned char>;

enum class Alpha : std::uint8_t { None, Straight, Premultiplied };

/// Deflates decoded rows into an image's `samples` and `alpha`, without loss.
class RowPacker {
 public:
  /// A pixel has `stride` samples, high byte first: the image's channels, then its alpha, then any that are dropped.
  RowPacker(Image& image, int stride, Alpha alpha);
  ~RowPacker();

  /// From the first row to the last, which completes the image.
  void add(PixelRow row);

 private:
  class Plane;

  void divide_by_alpha(PixelRow row) const;

  const Image& image_;
  int stride_;
  bool premultiplied_;
  Count rows_ = 0;
  std::unique_ptr<Plane> colour_, alpha_;
};

/// Gives each row of the alpha that a RowPacker made, from the first.
void unpack_alpha(const Image& image, const std::function<void(PixelRow)>& visit);

}  // namespace snug
