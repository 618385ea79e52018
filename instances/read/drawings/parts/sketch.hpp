#pragma once

#include <functional>
#include <map>
#include <string>

#include "instances/read/drawings/parts/pen_use.hpp"

namespace snug {

/// One element of a drawing.
struct Figure : Mark {
  std::string name;    // for its part; may be empty
  std::string source;  // as in `line 12`; may be empty
  int group = 0;       // figures of different groups have nothing to do with each other
  // These are for SVG.
  bool unstyled = false;          // it is black only because nothing says otherwise
  bool rich = false;              // its pen does not tell how it looks
  bool image = false;             // its path is only the area that it covers
  bool covers_page = false;       // it is a rectangle as large as the page
  int visit = -1;                 // by which `Sketch::markup` finds it
  const void* element = nullptr;  // the same for all its uses
};

/// A drawing on its way to becoming parts, in the job's unit, with y upwards.
class Sketch {
 public:
  /// Empty, in the unit that the job is to have. `stated` is the file's own, if it has one.
  Sketch(std::optional<Unit> stated, const ReadOptions& options);

  Unit unit;
  double millimetre;
  double tolerance;  // of flattening
  PenChoices choices;
  FrameUse frames;
  bool first_release;
  bool y_downwards = false;    // in the file, and so in messages
  std::optional<Extent> page;  // beyond which a picture is not seen
  /// SVG that draws these figures, and what takes its coordinates to the sketch's.
  std::function<std::string(const std::vector<int>&)> markup;
  Affine markup_frame;

  /// Ends that are so near to each other meet.
  [[nodiscard]] double reach() const { return tolerance / 2; }
  /// How closely polygons follow curves while they are sorted into parts.
  [[nodiscard]] double fineness() const { return std::max(std::min(tolerance, 0.1 * millimetre) / 10, 2e-6); }

  /// The index of this pen. `use` holds where neither the user nor the pen's name says more.
  int add_pen(const Pen& pen, PenUse use = PenUse::Unknown);
  [[nodiscard]] const std::vector<Pen>& pens() const { return pens_; }
  [[nodiscard]] std::vector<PenUse>& uses() { return uses_; }
  [[nodiscard]] const Pen& pen_of(int figure) const { return pens_[figures_[figure].pen]; }
  [[nodiscard]] PenUse use_of(int figure) const { return uses_[figures_[figure].pen]; }
  /// Whether it is too fine to be print.
  [[nodiscard]] bool is_hairline(const Pen& pen) const { return pen.width <= 0.36 * millimetre; }
  /// Whether it is a hairline in one of the colours in which cut lines are usually drawn.
  [[nodiscard]] bool looks_like_cut(const Pen& pen) const;
  /// Whether it is too broad to be a cut line, which is often left one unit wide.
  [[nodiscard]] bool is_broad(const Pen& pen) const { return pen.width > 1.1 * millimetre; }
  [[nodiscard]] bool is_same_paint(const Pen& a, const Pen& b) const;
  /// Whether the name of the figure's pen says that it cuts through the part that `outline` draws.
  [[nodiscard]] bool cuts_by_name(int figure, int outline) const;
  /// Whether a machine would treat the lines of the two alike.
  [[nodiscard]] bool is_same_tool(const Pen& a, const Pen& b) const;

  /// Refuses more curves than anyone would cut, and numbers out of range.
  void add(Figure figure);
  [[nodiscard]] std::vector<Figure>& figures() { return figures_; }

  /// `x = 3, y = 4 mm (line 12)`. Without a figure, the line is left out.
  [[nodiscard]] std::string place(Vec2 point, int figure = -1) const;
  /// Equal remarks become one note, with their number and the first place.
  void remark(const std::string& what, const std::string& place);
  [[nodiscard]] std::vector<std::string> notes() const;
  /// Counts steps, and refuses a drawing that would take minutes.
  void charge(Count steps);
  /// Counts what it takes to unite or clip what the path paints.
  void charge_for_clipping(const Path& path);

 private:
  std::vector<Figure> figures_;
  std::vector<Pen> pens_;
  std::vector<PenUse> uses_;
  std::map<Pen, int> pen_indices_;
  std::map<std::string, std::pair<std::string, int>> remarks_;
  Count curves_ = 0, steps_ = 0;
};

}  // namespace snug
