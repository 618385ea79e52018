#pragma once

#include "instances/read/files/named_files.hpp"

namespace snug {

/// Reads CSV or TSV text. Nothing if no row is a header. Lengths that name no unit are in that of `options`, and the
/// job will be too.
std::optional<Reading> read_cut_list(std::string_view text, const ReadOptions& options, NamedFiles& files);
/// The same for an xlsx file, which must hold a list.
Reading read_workbook_list(std::string_view bytes, const ReadOptions& options, NamedFiles& files);
/// Says what a cut list needs.
[[noreturn]] void refuse_for_no_header(const ReadOptions& options);

/// Makes the ids of `items` differ, by numbering the later ones of a name. Says whether it had to.
bool number_repeated_ids(std::vector<Item>& items);

}  // namespace snug
