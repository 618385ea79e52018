#pragma once

#include <set>

#include "instances/error.hpp"
#include "instances/job/curves/path.hpp"
#include "instances/read/artwork/artwork.hpp"
#include "instances/read/artwork/qpdf.hpp"

namespace snug {

/// A page as it prints. Its "upright" coordinates are millimetres from the lower left corner of its trim box.
struct PdfPage {
  PdfObject object;
  double width = 0, height = 0;
  double bleed = 0;  // on the narrowest side
  Affine to_upright;
  Extent printed;  // the bleed box, in the page's own coordinates
  std::optional<ArtBox> art;
  std::vector<std::string> notes;
};

/// A customer's PDF. Whatever goes wrong in it is an InputError.
class PdfSource {
 public:
  /// The bytes must outlive it. Refuses a file that is cut short or locked.
  explicit PdfSource(std::string_view bytes);

  /// Unpacks all that the pages use, and refuses the file if any of it is lost. Gives notes on what was repaired.
  std::vector<std::string> check();

  [[nodiscard]] int pages() const { return size_of(pages_); }
  [[nodiscard]] PdfPage page(int index);
  /// Makes the annotations and form fields that print a part of their pages' contents.
  void flatten_annotations();
  /// Whether what belongs to this layer, or to this combination of layers, is printed. True for null.
  [[nodiscard]] bool prints(const PdfObject& layer) const;
  /// The printing condition that a page was made for: that of PDF/X if there is one, and the page's own before the
  /// file's. Null if there is none.
  [[nodiscard]] PdfObject output_intent(int index);
  [[nodiscard]] QPDF& document() { return pdf_; }

 private:
  void find_unprinted_layers();
  [[nodiscard]] bool holds(PdfObject expression, int& steps_left) const;
  [[nodiscard]] bool is_printed_annotation(const PdfObject& annotation) const;
  void note_annotations(PdfPage& page);

  QPDF pdf_;
  std::vector<PdfObject> pages_;
  std::set<QPDFObjGen> unprinted_;
};

/// Runs `step`, and turns libqpdf's complaints into ours.
template <class Step>
auto guarded(const Step& step) {
  try {
    return step();
  } catch (const InputError&) {
    throw;
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const QPDFExc& error) {
    if (error.getErrorCode() == qpdf_e_password) refuse("the PDF is locked with a password; save it without one");
    refuse("the PDF is damaged: {}", error.getMessageDetail());
  } catch (const std::exception& error) {
    refuse("the PDF is damaged: {}", error.what());
  }
}

inline bool is_pdfx_intent(const PdfObject& intent) { return name_in(entry(intent, "/S")) == "/GTS_PDFX"; }

/// The operators of a page or a form, unpacked.
std::string contents_of(PdfObject owner);

}  // namespace snug
