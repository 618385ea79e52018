#include "instances/read/workbook/package.hpp"

#include <zip.h>

#include <array>
#include <filesystem>

#include "instances/error.hpp"

namespace snug {
namespace {

constexpr std::size_t kMostUnpacked = std::size_t{128} << 20;

std::string_view local_name(std::string_view name) { return name.substr(name.find(':') + 1); }

}  // namespace

Package::Package(std::string_view bytes) : archive_(nullptr, zip_discard) {
  zip_error_t error;
  zip_error_init(&error);
  zip_source_t* source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, &error);
  if (source != nullptr) archive_.reset(zip_open_from_source(source, ZIP_RDONLY, &error));
  zip_error_fini(&error);
  if (archive_) return;
  zip_source_free(source);
  refuse("the file is damaged or cut short");
}

pugi::xml_document Package::part(const std::string& name) {
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(zip_fopen(archive_.get(), name.c_str(), ZIP_FL_NOCASE),
                                                               zip_fclose);
  if (!file) refuse("the workbook is damaged: {} cannot be opened", name);
  std::string text;
  std::array<char, 1 << 16> buffer;
  // The sizes that a zip file states may be lies, so the bytes are counted as they come.
  while (const zip_int64_t count = zip_fread(file.get(), buffer.data(), buffer.size())) {
    if (count < 0) refuse("the workbook is damaged: {} cannot be unpacked", name);
    unpacked_ += count;
    if (unpacked_ > kMostUnpacked)
      refuse("the workbook unpacks to more than {} MiB; save the list as CSV", kMostUnpacked >> 20);
    text.append(buffer.data(), count);
  }
  pugi::xml_document document;
  const auto parsed =
      document.load_buffer(text.data(), text.size(), pugi::parse_default | pugi::parse_ws_pcdata_single);
  if (!parsed) refuse("the workbook is damaged: {}: {}", name, parsed.description());
  return document;
}

std::vector<Relation> Package::relations(const std::string& name) {
  const std::filesystem::path folder = std::filesystem::path(name).parent_path();
  const std::string list = (folder / "_rels" / (std::filesystem::path(name).filename().string() + ".rels")).string();
  if (zip_name_locate(archive_.get(), list.c_str(), ZIP_FL_NOCASE) < 0) return {};
  std::vector<Relation> found;
  const pugi::xml_document document = part(list);
  for (const pugi::xml_node link : document.document_element().children()) {
    const std::string_view type = attribute_called(link, "Type");
    found.push_back({std::string(attribute_called(link, "Id")), std::string(type.substr(type.rfind('/') + 1)),
                     (folder / attribute_called(link, "Target")).lexically_normal().relative_path().string()});
  }
  return found;
}

bool is_called(pugi::xml_node node, std::string_view name) { return local_name(node.name()) == name; }

pugi::xml_node child_called(pugi::xml_node parent, std::string_view name) {
  return parent.find_child([&](pugi::xml_node child) { return is_called(child, name); });
}

std::string_view attribute_called(pugi::xml_node node, std::string_view name) {
  return node.find_attribute([&](pugi::xml_attribute attribute) { return local_name(attribute.name()) == name; })
      .value();
}

}  // namespace snug
