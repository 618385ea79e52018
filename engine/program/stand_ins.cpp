// Each function that the program needs of a module has a stand-in here, which loads the module when it is first
// called. The linker names a missing one.

#include "engine/output/print/imposition.hpp"
#include "engine/output/ticket/ticket.hpp"
#include "engine/program/modules.hpp"
#include "engine/web/http/listener.hpp"
#include "instances/read/artwork/cut_contour.hpp"
#include "instances/read/artwork/seat.hpp"
#include "instances/read/artwork/traced_contour.hpp"
#include "instances/read/workbook/workbook.hpp"

namespace snug {

std::vector<ArtworkPage> measure_artwork(std::string_view bytes, const std::vector<std::string>& other_inks) {
  return in_module<measure_artwork>(Module::Print)(bytes, other_inks);
}

ArtworkPage enlarged(ArtworkPage page, Decimal scale) {
  return in_module<enlarged>(Module::Print)(std::move(page), scale);
}

bool is_sized_by_art_box(const ArtworkPage& page, Unit unit, const SizeRequest& request) {
  return in_module<is_sized_by_art_box>(Module::Print)(page, unit, request);
}

Item artwork_item(const Artwork& source, const ArtworkPage& page, Unit unit, const SizeRequest& request) {
  return in_module<artwork_item>(Module::Print)(source, page, unit, request);
}

std::shared_ptr<const CutContour> find_cut_contour(const ArtworkPage& page, const ReadOptions& options,
                                                   std::vector<std::string>& notes) {
  return in_module<find_cut_contour>(Module::Print)(page, options, notes);
}

std::vector<Image> read_images(std::string_view bytes, ReadDepth depth, std::optional<int> index) {
  return in_module<read_images>(Module::Print)(bytes, depth, index);
}

std::optional<Silhouette> silhouette_of(const Image& image) { return in_module<silhouette_of>(Module::Print)(image); }

Shape traced_contour(const Silhouette& silhouette, Vec2 size, double offset, std::vector<std::string>& notes) {
  return in_module<traced_contour>(Module::Print)(silhouette, size, offset, notes);
}

void check_artwork(const Job& job) { in_module<check_artwork>(Module::Print)(job); }

void check_backs(const Job& job) { in_module<check_backs>(Module::Print)(job); }

std::vector<Worksheet> read_workbook(std::string_view bytes, bool first_release) {
  return in_module<read_workbook>(Module::Print)(bytes, first_release);
}

Output imposed_pdf(const Result& result, const OutputOptions& options) {
  return in_module<imposed_pdf>(Module::Print)(result, options);
}

Output ticket_pdf(const Result& result) { return in_module<ticket_pdf>(Module::Print)(result); }

Exit web::serve_http(const Arguments& arguments, const Limits& limits) {
  share_modules_with_children();
  return in_module<serve_http>(Module::Server)(arguments, limits);
}

}  // namespace snug
