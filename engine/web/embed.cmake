# Writes OUTPUT, a C++ file that holds FILES. Each is named by its path from `pages/` or `instances/` on.
set(rows "")
foreach(file IN LISTS FILES)
  string(REGEX REPLACE "^(engine/web/pages|instances)/" "" name "${file}")
  file(READ "${file}" bytes HEX)
  string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${bytes}")
  string(APPEND rows "    {\"${name}\", \"${bytes}\"sv},\n")
endforeach()
file(WRITE "${OUTPUT}" "#include \"engine/web/pages.hpp\"
using namespace std::string_view_literals;
std::span<const snug::web::Page> snug::web::pages() {
  static constexpr Page kPages[] = {
${rows}  };
  return kPages;
}
")
