#pragma once

#include <memory>
#include <string>
#include <vector>

#include "instances/job/curves/extent.hpp"
#include "instances/read/artwork/qpdf.hpp"

namespace snug {

enum class Weight : std::uint8_t { Regular, Bold };

/// A line of text at size 1, which starts on its baseline at the origin.
struct TextLine {
  std::string operators;
  double width = 0;
  Extent ink;  // holds every glyph, and the line's usual height
};

/// Sets text of any script and direction in the installed fonts. It looks for them only when it is first used.
class Typesetter {
 public:
  Typesetter();
  ~Typesetter();

  const TextLine& line(const std::string& text, Weight weight = Weight::Regular);
  /// The text, or as much of its start as fits in `width` with an ellipsis.
  std::string shortened(const std::string& text, double width, Weight weight = Weight::Regular);
  /// Broken at spaces, or within a word that is too long. The last of `most_lines` is shortened.
  std::vector<std::string> wrapped(const std::string& text, double width, int most_lines,
                                   Weight weight = Weight::Regular);

  /// Adds the fonts that were used to a resource dictionary.
  void embed(QPDF& pdf, PdfObject fonts) const;
  /// Says which characters no font had.
  [[nodiscard]] std::vector<std::string> warnings() const;

 private:
  class Shaper;

  /// The most bytes of `text` that fit with `ending` after them.
  std::size_t fitting(const std::string& text, double width, Weight weight, const std::string& ending);

  std::unique_ptr<Shaper> shaper_;
};

}  // namespace snug
