#pragma once

#include <functional>

#include "instances/job/due.hpp"
#include "instances/job/job.hpp"

namespace snug {

/// What the user says of pens, each named by its layer, colour, ink or line type.
struct PenChoices {
  std::vector<std::string> cut, mark, omit;
};

/// What a rectangle around all else in a drawing is.
enum class FrameUse : std::uint8_t { Guess, Stock, Part };

class FileClaims;

/// How files are to be read.
struct ReadOptions {
  Unit unit = Unit::Millimetre;      // of lengths that name none
  bool unit_given = false;           // the job is to be in `unit` too, rather than in the first file's
  bool unit_adopted = false;         // it is given only as the unit of an earlier file
  std::string columns;               // what a cut list's columns mean, as in `width=B,height=Length`
  std::string format;                // of a benchmark file whose content does not tell
  std::string pick;                  // the worksheet of a workbook, or the case of a benchmark set
  std::optional<Decimal> dpi;        // of images that state none
  std::optional<Decimal> tolerance;  // how far a polygon may stand off its curve, in `unit`
  std::optional<char> decimal_mark;  // of a cut list; nothing: as its numbers show
  bool skip_unreadable = false;
  bool rotate = false;  // every item may turn, whatever its file says
  /// For files that come from a stranger: a file that they name is looked up within this folder, and nowhere else.
  std::optional<std::string> upload_folder;
  std::optional<DateOrder> dates;      // a list whose dues show the other order is refused
  std::shared_ptr<FileClaims> claims;  // for all the lists that make one job
  PenChoices pens;
  std::vector<std::string> cut_inks;  // spot inks that draw cut lines, beside the usual ones
  FrameUse frames = FrameUse::Guess;
  bool dpi_for_images = false;
  std::optional<Decimal> svg_dpi;  // the pixels to the inch of an SVG file; nothing: `dpi`, unless that is for images
  /// Is asked, with its path, for the resolution of an image that states none, unless `dpi` is given.
  std::function<std::optional<Decimal>(const std::string&)> resolution_of;
  bool first_release = false;         // where a reading has changed since version 0.1, that version's
  std::optional<TurningEdge> duplex;  // pages 1 and 2, 3 and 4 and so on are the sides of one item
  std::optional<double> contour;      // in millimetres, from what is opaque in an image to its cut line
};

/// What `--dpi` could be meant for. It is not left to serve both.
struct DpiUse {
  bool images = false, drawings = false;

  void add(DpiUse other) { *this = {images || other.images, drawings || other.drawings}; }
};

/// A job, and what the user should know about how it was read.
struct Reading {
  Job job;
  std::vector<std::string> notes;
  std::vector<std::string> files;  // the full paths of all that were read, which no output may replace
  std::optional<Command> command;  // the question that a benchmark file is meant for
  std::vector<Medium> stock;       // the frames in which the parts of drawings lay
  DpiUse dpi_use;
  bool from_result = false;          // the job is that of a saved result
  std::vector<std::string> columns;  // of one list, what each was read as; `-` for nothing
};

/// `row 3`, or `rows 3 to 7, 9`. The numbers must rise.
std::string numbered(std::string_view noun, const std::vector<int>& numbers);

/// A fault in a cut list. `at_place` would turn it into a plain InputError.
class CellError : public InputError {
 public:
  CellError(const std::string& message, int in_row, int in_column, std::string in_file = {})
      : InputError(message), row(in_row), column(in_column), file(std::move(in_file)) {}

  int row, column;  // from 1, as a spreadsheet counts them; column 0 is the whole row
  std::string file;
};

/// As `at_place`, but a CellError stays one.
template <class Step>
auto in_file(const std::string& name, const Step& step) {
  try {
    return step();
  } catch (const CellError& error) {
    throw CellError(fmt::format("{}: {}", name, error.what()), error.row, error.column, name);
  } catch (const InputError& error) {
    refuse("{}: {}", name, error.what());
  }
}

}  // namespace snug
