#pragma once

#include <set>

#include "engine/output/pages/parts.hpp"
#include "engine/output/pdf/document.hpp"
#include "engine/output/print/sources.hpp"

namespace snug {

/// Small pictures of the items' artwork. A file that cannot be shown only gives a warning.
class Thumbnails {
 public:
  using Drawer = std::function<void(Canvas&, const Extent&)>;

  Thumbnails(PdfDocument& document, const Job& job, Parts& parts) : job_(job), parts_(parts), sources_(document, job) {}

  /// Empty if the item has no artwork that can be shown.
  Drawer of(int item);
  /// Returns the warnings.
  std::vector<std::string> finish();

 private:
  /// The artwork is embedded as it is, so its size is limited.
  bool has_room_for(const std::string& file);

  const Job& job_;
  Parts& parts_;
  Sources sources_;
  std::set<std::string> embedded_, too_large_, faults_;
  std::uintmax_t bytes_ = 0;
};

}  // namespace snug
