#include "instances/read/files/page_pairs.hpp"

#include "instances/job/words.hpp"

namespace snug {
namespace {

/// Pages 1 and 2, 3 and 4, and so on. An odd page at the end has no back.
std::vector<Artwork> in_pairs(const Artwork& wanted, int pages) {
  if (wanted.page != kEveryPage && wanted.page % 2 == 0) {
    refuse("page {} is the back of page {}; name that page, or give this one's own back, or none, in a back column",
           wanted.page, wanted.page - 1);
  }
  std::vector<Artwork> items;
  for (int page = std::max(wanted.page, 1); page <= (wanted.page == kEveryPage ? pages : wanted.page); page += 2) {
    if (page == pages && wanted.back) refuse("it has no page {} for the back of page {}", page + 1, page);
    items.push_back({wanted.file, page, std::nullopt, wanted.scale});
    if (page < pages) items.back().back = {wanted.file, page + 1};
  }
  return items;
}

int page_behind(int front, const BackSide& back, int pages, int back_pages) {
  if (back.page > back_pages)
    refuse("the back's file has {}, and so no page {}", counted(back_pages, "page"), back.page);
  if (back.page != kEveryPage) return back.page;
  if (back_pages == 1) return 1;
  if (back_pages != pages) refuse("the back's file has {} pages; say which in a \"back page\" column", back_pages);
  return front;
}

}  // namespace

std::vector<Artwork> paired_pages(const Artwork& wanted, int pages, int back_pages, bool duplex) {
  const std::optional<BackSide>& back = wanted.back;
  const bool every = wanted.page == kEveryPage;
  const bool same_file = back && (back->file.empty() || back->file == wanted.file);
  if (back ? same_file && back->page == kEveryPage && (pages > 1 || back->file.empty()) : duplex)
    return in_pairs(wanted, pages);
  const bool shares_pages = same_file && every && pages > 1;
  if (shares_pages && back->page == 1)
    refuse("its back would be page 1; write yes for pages in pairs, or name the front in a page column");
  std::vector<Artwork> items;
  for (int page = std::max(wanted.page, 1); page <= (every ? pages : wanted.page); ++page) {
    if (shares_pages && page == back->page) continue;
    items.push_back({wanted.file, page, std::nullopt, wanted.scale});
    if (!back || back->page == kNoBack) continue;
    items.back().back = {same_file ? wanted.file : back->file,
                         page_behind(page, *back, pages, same_file ? pages : back_pages)};
  }
  return items;
}

}  // namespace snug
