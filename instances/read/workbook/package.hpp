#pragma once

#include <memory>
#include <pugixml.hpp>
#include <string>
#include <string_view>
#include <vector>

struct zip;

namespace snug {

/// A link from one part of a package to another.
struct Relation {
  std::string id, type, part;
};

/// The zip file of XML parts that a workbook is. `bytes` must outlive it.
class Package {
 public:
  explicit Package(std::string_view bytes);

  /// Refuses a part that is missing or damaged, and a package that unpacks to more than any real workbook.
  pugi::xml_document part(const std::string& name);
  /// Those of the package itself for an empty name. `type` is the last word of the type's address.
  std::vector<Relation> relations(const std::string& name);

 private:
  std::unique_ptr<zip, void (*)(zip*)> archive_;
  std::size_t unpacked_ = 0;
};

/// These go by names without their prefixes, as some programs write `x:row`.
bool is_called(pugi::xml_node node, std::string_view name);
pugi::xml_node child_called(pugi::xml_node parent, std::string_view name);
std::string_view attribute_called(pugi::xml_node node, std::string_view name);

}  // namespace snug
