#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

// What kind of file some bytes are. Every input is asked, so this needs none of the readers or their libraries.

namespace snug {

enum class ArtworkKind : std::uint8_t { Pdf, Jpeg, Png, Tiff };

/// By content. The file's first 1,024 bytes are enough.
std::optional<ArtworkKind> artwork_kind(std::string_view bytes);

constexpr std::string_view kBinaryDxfMark = "AutoCAD Binary DXF";

/// Whether these bytes start as DXF does, in text or binary.
bool is_dxf(std::string_view bytes);
/// Whether the first element of this XML text is `svg`.
bool is_svg(std::string_view text);
bool is_zip(std::string_view bytes);
bool is_esicup(std::string_view text);

}  // namespace snug
