#pragma once

#include "instances/job/artwork.hpp"

namespace snug {

/// As the page of an Artwork or of its back, while files are read: none was named.
constexpr int kEveryPage = 0;
/// As the page of a back, while files are read: the item has one side, even with `--duplex`.
constexpr int kNoBack = -1;

/// The artwork of each item that `wanted` stands for. Its file has `pages`, and that of its back `back_pages`. A back
/// without a file is in the front's.
std::vector<Artwork> paired_pages(const Artwork& wanted, int pages, int back_pages, bool duplex);

}  // namespace snug
