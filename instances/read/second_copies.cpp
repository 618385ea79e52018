#include "instances/read/second_copies.hpp"

#include <algorithm>
#include <set>

#include "instances/job/artwork.hpp"
#include "instances/job/orders.hpp"

namespace snug {
namespace {

/// `side` for `side (Hall)`, and for the `side (2)` of a file that has a `side` too.
std::string id_as_listed(const Item& item, const std::set<std::string_view>& ids) {
  const std::string_view id = item.id;
  const std::string_view stem = id.substr(0, id.rfind(" ("));
  const bool has_number =
      ids.contains(stem) && id.ends_with(')') && id.find_first_not_of("0123456789", stem.size() + 2) == id.size() - 1;
  return id_without_order({.id = std::string(has_number ? stem : id), .order = item.order});
}

}  // namespace

SecondCopies::File SecondCopies::counted_up(const std::string& name, const std::vector<Item>& items) {
  File file{name};
  std::set<std::string_view> ids;
  for (const Item& item : items) ids.insert(item.id);
  for (const Item& item : items) {
    const CustomerOrder& order = order_of(item);
    file.finest = std::max(file.finest, !order.customer.empty() ? 2 : !order.name.empty() ? 1 : 0);
    const std::string facts = fmt::format("{} {} {} {} {}", id_as_listed(item, ids), item.width.text(),
                                          item.height.text(), item.material, item.artwork ? item.artwork->file : "");
    const std::string in_order = facts + "\n" + spelling_key(order.name);
    file.quantities[0][facts] += item.quantity.value_or(0);
    file.quantities[1][in_order] += item.quantity.value_or(0);
    file.quantities[2][in_order + "\n" + spelling_key(order.customer)] += item.quantity.value_or(0);
  }
  return file;
}

/// Orders tell items apart only if both files have them.
bool SecondCopies::one_holds_the_other(const File& first, const File& second) {
  const int level = std::min(first.finest, second.finest);
  return std::ranges::includes(first.quantities[level], second.quantities[level]) ||
         std::ranges::includes(second.quantities[level], first.quantities[level]);
}

std::optional<std::string> SecondCopies::add(const std::string& name, const std::vector<Item>& items, bool parts) {
  File file = counted_up(name, items);
  std::set<int> alike;
  for (const auto& entry : file.quantities[0]) {
    std::vector<int>& lists = lists_with_[entry.first];
    std::vector<int>& drawn = parts_with_[entry.first];
    alike.insert(lists.begin(), lists.end());
    if (!parts) alike.insert(drawn.begin(), drawn.end());
    (parts ? drawn : lists).push_back(size_of(files_));
  }
  files_.push_back(std::move(file));
  for (const int earlier : alike) {
    if (one_holds_the_other(files_[earlier], files_.back())) return files_[earlier].name;
  }
  return std::nullopt;
}

}  // namespace snug
