#include "support/zipped.hpp"

#include <zip.h>

namespace snug {

std::string zipped(const std::map<std::string, std::string>& parts, bool deflated) {
  zip_source_t* memory = zip_source_buffer_create(nullptr, 0, 0, nullptr);
  zip_source_keep(memory);
  zip_t* archive = zip_open_from_source(memory, ZIP_TRUNCATE, nullptr);
  for (const auto& [name, text] : parts) {
    zip_source_t* source = zip_source_buffer(archive, text.data(), text.size(), 0);
    const zip_int64_t index = zip_file_add(archive, name.c_str(), source, 0);
    if (index < 0) {
      zip_source_free(source);
    } else {
      zip_set_file_compression(archive, index, deflated ? ZIP_CM_DEFLATE : ZIP_CM_STORE, deflated ? 1 : 0);
    }
  }
  if (zip_close(archive) != 0) zip_discard(archive);
  std::string bytes;
  if (zip_stat_t facts; zip_source_stat(memory, &facts) == 0 && zip_source_open(memory) == 0) {
    bytes.resize(facts.size);
    zip_source_read(memory, bytes.data(), bytes.size());
    zip_source_close(memory);
  }
  zip_source_free(memory);
  return bytes;
}

}  // namespace snug
