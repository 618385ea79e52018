#include "support/printing.hpp"

#include <sstream>

#include "engine/output/result_file.hpp"
#include "instances/job/words.hpp"
#include "instances/read/input.hpp"

namespace snug {

Rendering::Rendering(const std::string& ppm, double dpi) : scale_(dpi / 25.4) {
  std::string magic;
  std::istringstream(ppm.substr(0, 40)) >> magic >> width_ >> height_;
  pixels_ = ppm.substr(ppm.size() - 3 * width_ * height_);
}

sample::Rgb Rendering::pixel(int x, int y) const {
  if (x < 0 || y < 0 || x >= width_ || y >= height_) return sample::kWhite;
  const auto* seen = reinterpret_cast<const unsigned char*>(&pixels_[3 * ((height_ - 1 - y) * width_ + x)]);
  // Process colours are duller than a screen's, so each channel is only high or low.
  return {seen[0] > 120 ? 255 : 0, seen[1] > 120 ? 255 : 0, seen[2] > 120 ? 255 : 0};
}

sample::Rgb Rendering::at(Vec2 place) const {
  return pixel(static_cast<int>(place.x * scale_), static_cast<int>(place.y * scale_));
}

Extent Rendering::find(const sample::Rgb& colour, const Extent& window) const {
  Extent found;
  for (int y = static_cast<int>(window.low.y * scale_); y < window.high.y * scale_; ++y) {
    for (int x = static_cast<int>(window.low.x * scale_); x < window.high.x * scale_; ++x) {
      if (pixel(x, y) == colour) found.add(Extent{{x / scale_, y / scale_}, {(x + 1) / scale_, (y + 1) / scale_}});
    }
  }
  return found;
}

std::vector<Vec2> Rendering::differences(const Rendering& other) const {
  std::vector<Vec2> places;
  for (int row = 0; row < height_; ++row) {
    for (int x = 0, at = 3 * row * width_; x < width_; ++x, at += 3) {
      if (pixels_.compare(at, 3, other.pixels_, at, 3) != 0)
        places.push_back({(x + 0.5) / scale_, (height_ - row - 0.5) / scale_});
    }
  }
  return places;
}

Result Printing::layout(const std::string& job, const std::string& nests) const {
  Result result = read_result(Json::parse(fmt::format(
      R"({{"format": "snug-result/1", "command": "pack", "status": "feasible", "job": {{{}}}, "nests": [{}]}})", job,
      nests)));
  locate_artwork(result.job, path(""), {});
  return result;
}

std::string Printing::print(const Result& result, const OutputOptions& options, OutputKind kind) {
  const Output output = result_output(result, kind, options);
  write("out.pdf", output.bytes);
  const Outcome check = run("qpdf --check out.pdf");
  EXPECT_EQ(check.status, 0) << check.out << check.err;
  return joined(output.warnings, "\n");
}

Rendering Printing::rendered(int page, double dpi) const {
  const Outcome outcome = run(fmt::format("pdftoppm -r {0} -f {1} -l {1} out.pdf", dpi, page));
  EXPECT_EQ(outcome.err, "");
  return {outcome.out, dpi};
}

std::string Printing::text() const { return run("pdftotext -layout out.pdf -").out; }

std::string Printing::source() const { return run("qpdf --qdf out.pdf -").out; }

int occurrences(const std::string& text, const std::string& part) {
  int count = 0;
  for (auto at = text.find(part); at != std::string::npos; at = text.find(part, at + part.size())) ++count;
  return count;
}

}  // namespace snug
