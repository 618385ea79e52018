#pragma once

#include <deque>
#include <map>

#include "engine/output/pdf/document.hpp"
#include "instances/read/artwork/images/image.hpp"
#include "instances/read/artwork/pdf_source.hpp"
#include "instances/read/artwork/seat.hpp"

namespace snug {

/// The artwork of a job within a document. A page is embedded once, however many items, copies and file names it has.
class Sources {
 public:
  struct Placement {
    std::string name;
    PdfObject object;
    Affine to_item;  // in millimetres
    Seat seat;
  };

  Sources(PdfDocument& document, const Job& job) : document_(document), job_(job), inks_(inks_of(job)) {}

  /// Of an item that has artwork.
  const Placement& of(int item);
  /// Of an item that has a back.
  const Placement& back_of(int item);
  /// Carries layers and the output intent over, and says what the user should know.
  std::vector<std::string> finish();

 private:
  struct File {
    std::string path, bytes;
    std::vector<ArtworkPage> pages;
    std::unique_ptr<PdfSource> pdf;
    /// By page, and by whether its ArtBox is used: an image on the unit square, a PDF page upright.
    std::map<std::pair<int, bool>, Placement> embedded;
  };

  File& file_at(const std::string& path);
  Placement seated(File& file, int page, Decimal scale, const Seat& seat);
  Placement embed_page(File& file, int index, bool on_art_box);
  Placement embed_image(const Image& image);
  PdfObject colour_space(const Image& image);
  PdfObject copied(File& file, const PdfObject& object);
  void merge_layers();
  void merge_output_intents();

  PdfDocument& document_;
  const Job& job_;
  std::vector<std::string> inks_;
  std::deque<File> files_;
  std::map<std::string, File*> by_path_;
  std::multimap<std::size_t, File*> by_hash_;
  std::map<std::string, PdfObject> profiles_;
  std::map<int, Placement> placements_, backs_;
  std::vector<std::string> warnings_;
};

}  // namespace snug
