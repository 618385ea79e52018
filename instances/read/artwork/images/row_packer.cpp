#include "instances/read/artwork/images/row_packer.hpp"

#include <zlib.h>

#include <algorithm>
#include <array>
#include <cstdlib>

namespace snug {
namespace {

constexpr unsigned char kNoFilter = 0;
constexpr unsigned char kPaethFilter = 4;
/// On larger images a search for matches takes seconds, and on photographs it gains nothing.
constexpr Count kMostBytesSearched = 4 << 20;

int paeth(int left, int above, int corner) {
  const int from_left = std::abs(above - corner);
  const int from_above = std::abs(left - corner);
  const int from_corner = std::abs(left + above - 2 * corner);
  return from_left <= std::min(from_above, from_corner) ? left : from_above <= from_corner ? above : corner;
}

}  // namespace

class RowPacker::Plane {
 public:
  Plane(const Image& image, int channels, bool smooth, std::string& out)
      : pixel_(channels * image.bits / 8),
        smooth_(smooth && image.bits >= 8),
        row_((image.width * channels * image.bits + 7) / 8),
        above_(row_.size()),
        filtered_(row_.size() + 1, smooth_ ? kPaethFilter : kNoFilter),
        out_(out) {
    const int strategy = std::ssize(row_) * image.height > kMostBytesSearched ? Z_RLE : Z_DEFAULT_STRATEGY;
    if (deflateInit2(&stream_, Z_DEFAULT_COMPRESSION, Z_DEFLATED, 15, 9, strategy) != Z_OK) throw std::bad_alloc();
  }
  Plane(const Plane&) = delete;
  Plane& operator=(const Plane&) = delete;
  ~Plane() { deflateEnd(&stream_); }

  /// Takes its part of each pixel, which starts `first` bytes into each `step` bytes.
  void add(PixelRow source, std::size_t first, std::size_t step, bool last) {
    if (source.size() == row_.size()) {
      std::ranges::copy(source, row_.begin());
    } else {
      for (std::size_t to = 0; to < row_.size(); first += step) {
        for (std::size_t i = 0; i < pixel_; ++i) row_[to++] = source[first + i];
      }
    }
    for (std::size_t i = 0; i < row_.size(); ++i) {
      const int guess = !smooth_ ? 0 : i < pixel_ ? above_[i] : paeth(row_[i - pixel_], above_[i], above_[i - pixel_]);
      filtered_[i + 1] = row_[i] - guess;
    }
    row_.swap(above_);
    stream_.next_in = filtered_.data();
    stream_.avail_in = filtered_.size();
    do {
      std::array<unsigned char, 1 << 16> buffer;
      stream_.next_out = buffer.data();
      stream_.avail_out = buffer.size();
      deflate(&stream_, last ? Z_FINISH : Z_NO_FLUSH);
      out_.append(reinterpret_cast<const char*>(buffer.data()), buffer.size() - stream_.avail_out);
    } while (stream_.avail_out == 0);
  }

 private:
  std::size_t pixel_;
  bool smooth_;
  std::vector<unsigned char> row_, above_, filtered_;
  std::string& out_;
  z_stream stream_{};
};

RowPacker::RowPacker(Image& image, int stride, Alpha alpha)
    : image_(image),
      stride_(stride),
      premultiplied_(alpha == Alpha::Premultiplied && image.palette.empty()),
      colour_(std::make_unique<Plane>(image, image.channels(), image.palette.empty(), image.samples)),
      alpha_(alpha == Alpha::None ? nullptr : std::make_unique<Plane>(image, 1, true, image.alpha)) {}

RowPacker::~RowPacker() = default;

void RowPacker::add(PixelRow row) {
  const bool last = ++rows_ == image_.height;
  const std::size_t size = image_.bits / 8;
  if (premultiplied_) divide_by_alpha(row);
  colour_->add(row, 0, stride_ * size, last);
  if (alpha_) alpha_->add(row, image_.channels() * size, stride_ * size, last);
}

void unpack_alpha(const Image& image, const std::function<void(PixelRow)>& visit) {
  const std::size_t pixel = image.bits / 8;
  std::vector<unsigned char> filtered(image.width * pixel + 1);
  std::vector<unsigned char> above(image.width * pixel);
  z_stream stream{};
  if (inflateInit(&stream) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> closer(&stream, inflateEnd);
  stream.next_in = reinterpret_cast<unsigned char*>(const_cast<char*>(image.alpha.data()));
  stream.avail_in = image.alpha.size();
  const PixelRow row = PixelRow(filtered).subspan(1);
  for (Count y = 0; y < image.height; ++y) {
    stream.next_out = filtered.data();
    stream.avail_out = filtered.size();
    if (inflate(&stream, Z_SYNC_FLUSH) == Z_MEM_ERROR) throw std::bad_alloc();
    for (std::size_t i = 0; i < row.size(); ++i)
      row[i] += i < pixel ? above[i] : paeth(row[i - pixel], above[i], above[i - pixel]);
    std::ranges::copy(row, above.begin());
    visit(row);
  }
}

void RowPacker::divide_by_alpha(PixelRow row) const {
  const bool deep = image_.bits == 16;
  const Count most = deep ? 0xFFFF : 0xFF;
  const auto sample = [&](Count at) -> Count { return deep ? row[2 * at] << 8 | row[2 * at + 1] : row[at]; };
  for (Count first = 0; first < image_.width * stride_; first += stride_) {
    const Count alpha = sample(first + image_.channels());
    for (Count at = first; alpha > 0 && at < first + image_.channels(); ++at) {
      const Count value = std::min(most, (sample(at) * most + alpha / 2) / alpha);
      if (deep) row[2 * at] = value >> 8;
      row[deep ? 2 * at + 1 : at] = value & 0xFF;
    }
  }
}

}  // namespace snug
