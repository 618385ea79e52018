#pragma once

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "engine/output/formats.hpp"
#include "instances/job/curves/extent.hpp"
#include "support/artwork.hpp"
#include "support/scratch.hpp"

namespace snug {

/// A page as poppler draws it. Places are in millimetres from its lower left corner.
class Rendering {
 public:
  Rendering(const std::string& ppm, double dpi);

  [[nodiscard]] Vec2 size() const { return {width_ / scale_, height_ / scale_}; }
  /// With each channel either 0 or 255.
  [[nodiscard]] sample::Rgb at(Vec2 place) const;
  /// Around all of that colour within the window.
  [[nodiscard]] Extent find(const sample::Rgb& colour, const Extent& window) const;
  /// The centres of the pixels that differ.
  [[nodiscard]] std::vector<Vec2> differences(const Rendering& other) const;

 private:
  [[nodiscard]] sample::Rgb pixel(int x, int y) const;

  int width_ = 0, height_ = 0;
  double scale_;
  std::string pixels_;
};

/// Tests of PDF output, by poppler's and qpdf's programs.
class Printing : public testing::Test, public Scratch {
 protected:
  /// A result from the fields of its job and its list of nests, as JSON. Artwork is in the scratch folder.
  [[nodiscard]] Result layout(const std::string& job, const std::string& nests) const;
  /// Writes out.pdf, which must pass `qpdf --check`, and gives the warnings as one text.
  std::string print(const Result& result, const OutputOptions& options = {}, OutputKind kind = OutputKind::Pdf);
  /// These read out.pdf.
  [[nodiscard]] Rendering rendered(int page = 1, double dpi = 254) const;
  [[nodiscard]] std::string text() const;
  /// Its objects and operators, unpacked.
  [[nodiscard]] std::string source() const;
};

int occurrences(const std::string& text, const std::string& part);

}  // namespace snug
