cmake_minimum_required(VERSION 3.25)
project(snug VERSION 0.2.0 LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
# Set for this folder only, so that a project that fetches Snug keeps its own.
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2")

option(SNUG_TESTS "Build the tests and benchmarks" OFF)
option(SNUG_CHECKS "Check the invariants that proofs rest on; the tests always do" OFF)
option(SNUG_WERROR "Treat warnings as errors" OFF)
option(SNUG_UNITY "Compile each folder as one file" ON)
option(SNUG_PYTHON "Build the Python module, if Python's headers and pybind11 are there" ${PROJECT_IS_TOP_LEVEL})

include(GNUInstallDirs)
find_package(Threads REQUIRED)
find_package(fmt REQUIRED)
find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(Z3 REQUIRED IMPORTED_TARGET z3)
pkg_check_modules(CLP REQUIRED IMPORTED_TARGET clp)
pkg_check_modules(ARTWORK REQUIRED IMPORTED_TARGET libqpdf libpng libjpeg libtiff-4 zlib libzip)
pkg_check_modules(XML REQUIRED IMPORTED_TARGET pugixml)
pkg_check_modules(CLIPPER REQUIRED IMPORTED_TARGET polyclipping)
pkg_check_modules(TYPE REQUIRED IMPORTED_TARGET harfbuzz harfbuzz-subset fontconfig fribidi)
pkg_check_modules(HTTP REQUIRED IMPORTED_TARGET cpp-httplib)
find_library(CADICAL cadical REQUIRED)

set(program_libraries fmt::fmt Threads::Threads PkgConfig::Z3 PkgConfig::CLP PkgConfig::XML PkgConfig::CLIPPER ${CADICAL})
set(print_libraries PkgConfig::ARTWORK PkgConfig::TYPE)
set(server_libraries PkgConfig::HTTP)

# The program and its modules find each other's functions by name, whatever a project that fetches Snug prefers.
if(CMAKE_CXX_VISIBILITY_PRESET)
  set(CMAKE_CXX_VISIBILITY_PRESET default)
endif()
# Fused multiply-add would let the same seed give another layout on another processor.
add_compile_options(-ffp-contract=off)
# GCC 12 warns of an overlap within std::string's own operator+ (GCC bug 105329), and takes united files for headers.
add_compile_options("$<$<CXX_COMPILER_ID:GNU>:-Wno-restrict;-Wno-subobject-linkage>")
if(SNUG_TESTS OR SNUG_WERROR)
  add_compile_options(-Wall -Wextra -Wshadow -Wno-missing-field-initializers)
endif()
if(SNUG_CHECKS OR SNUG_TESTS)
  add_compile_definitions(SNUG_CHECKS)
endif()
if(SNUG_WERROR)
  add_compile_options(-Werror)
endif()

set(standard_headers <algorithm> <atomic> <chrono> <cmath> <functional> <map> <memory> <mutex> <optional> <set> <span>
                     <string> <vector> <array> <numeric> <unordered_map> <filesystem> <thread> <fmt/format.h>)

# Compiles the files of a folder as one, which saves over a third of the time. So no two of them may define the same private name.
function(snug_unite target)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(RELATIVE_PATH folder BASE_DIRECTORY ${PROJECT_SOURCE_DIR})
    string(MAKE_C_IDENTIFIER ${folder} group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${SNUG_UNITY} UNITY_BUILD_MODE GROUP)
endfunction()

function(snug_objects target)
  add_library(${target} OBJECT ${ARGN})
  # They also go into shared files, where nothing may replace their functions.
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON VISIBILITY_INLINES_HIDDEN ON)
  target_compile_options(${target} PRIVATE -fno-semantic-interposition)
  target_link_libraries(${target} PRIVATE fmt::fmt Threads::Threads)
endfunction()

# A library sees its own headers and those of what it USES, and no others. Its objects are added to those of their stages.
include(engine/program/stages.cmake)
function(snug_library folder)
  cmake_parse_arguments(PARSE_ARGV 1 library "" "" "USES;PRIVATE")
  set(view ${PROJECT_BINARY_DIR}/include/${folder})
  file(MAKE_DIRECTORY ${view})
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${folder} ${view}/${folder} SYMBOLIC)
  add_library(snug_${folder}_headers INTERFACE)
  target_include_directories(snug_${folder}_headers INTERFACE ${view})
  target_link_libraries(snug_${folder}_headers INTERFACE ${library_USES})
  file(GLOB_RECURSE left CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} ${folder}/*.cpp)
  list(FILTER left EXCLUDE REGEX "^engine/(library|package|program)/")
  foreach(stage IN LISTS stages)
    set(sources ${left})
    foreach(pattern IN LISTS ${stage}_sources)
      list(FILTER left EXCLUDE REGEX "^${pattern}")
    endforeach()
    list(REMOVE_ITEM sources ${left})
    list(TRANSFORM sources PREPEND ${PROJECT_SOURCE_DIR}/)
    if(stage STREQUAL "first")
      set(first_of_${folder} ${sources} PARENT_SCOPE)
      set(first_needs ${first_needs} ${library_PRIVATE} PARENT_SCOPE)
    elseif(sources)
      snug_objects(snug_${folder}_${stage} ${sources})
      target_link_libraries(snug_${folder}_${stage} PRIVATE snug_${folder}_headers ${library_PRIVATE} ${${stage}_libraries})
      snug_unite(snug_${folder}_${stage})
      # The modules' libraries ask for compiler flags of their own, which a precompiled header would have to share.
      if(stage STREQUAL "later")
        target_precompile_headers(snug_${folder}_later REUSE_FROM snug_precompiled)
      endif()
      set(${stage}_objects ${${stage}_objects} $<TARGET_OBJECTS:snug_${folder}_${stage}> PARENT_SCOPE)
    endif()
  endforeach()
endfunction()

file(CONFIGURE OUTPUT nothing.cpp CONTENT "")
snug_objects(snug_precompiled ${PROJECT_BINARY_DIR}/nothing.cpp)
target_precompile_headers(snug_precompiled PRIVATE ${standard_headers})

snug_library(instances USES fmt::fmt Threads::Threads PRIVATE nlohmann_json::nlohmann_json PkgConfig::XML PkgConfig::CLIPPER)
snug_library(encodings USES snug_instances_headers PRIVATE PkgConfig::Z3)
snug_library(fallback USES snug_instances_headers)
snug_library(hybrid USES snug_encodings_headers snug_fallback_headers PRIVATE PkgConfig::CLP)
snug_library(engine USES snug_hybrid_headers PRIVATE CLI11::CLI11)

# The starter's share of a library is one file, so that each template is compiled once. They are in one target, which
# starts them in this order: with the largest first, no core waits at the end.
foreach(folder hybrid instances engine fallback encodings)
  set(sources ${first_of_${folder}})
  if(SNUG_UNITY)
    list(TRANSFORM sources REPLACE "(.+)" "#include \"\\1\"  // NOLINT(bugprone-suspicious-include)\n")
    list(JOIN sources "" text)
    set(sources ${PROJECT_BINARY_DIR}/first/${folder}.cpp)
    file(CONFIGURE OUTPUT ${sources} CONTENT "${text}")
  endif()
  set(views $<TARGET_PROPERTY:snug_${folder}_headers,INTERFACE_INCLUDE_DIRECTORIES>)
  set_source_files_properties(${sources} PROPERTIES INCLUDE_DIRECTORIES "$<FILTER:${views},INCLUDE,/include/[a-z]+$>")
  if(folder STREQUAL "engine")
    # This part runs once for each job, and compiles in two thirds of the time so.
    set_source_files_properties(${sources} PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O1>)
  endif()
  list(APPEND first_files ${sources})
endforeach()
snug_objects(snug_first ${first_files})
target_link_libraries(snug_first PRIVATE ${first_needs})
target_compile_definitions(snug_first PRIVATE SNUG_VERSION="${PROJECT_VERSION}")
set(first_objects $<TARGET_OBJECTS:snug_first>)

# The workbench's pages and the examples are compiled in.
file(GLOB_RECURSE pages CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} engine/web/pages/*.html engine/web/pages/*.css
     engine/web/pages/*.js engine/web/pages/*.svg)
file(GLOB examples CONFIGURE_DEPENDS LIST_DIRECTORIES false RELATIVE ${PROJECT_SOURCE_DIR} instances/examples/*)
add_custom_command(OUTPUT pages.cpp DEPENDS engine/web/embed.cmake ${pages} ${examples} VERBATIM
                   WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
                   COMMAND ${CMAKE_COMMAND} "-DFILES=${pages};${examples}" -DOUTPUT=${PROJECT_BINARY_DIR}/pages.cpp
                           -P engine/web/embed.cmake)
target_sources(snug_engine_server PRIVATE ${PROJECT_BINARY_DIR}/pages.cpp)

# All of it in one piece, for the public library and the tests.
add_library(snug_engine STATIC ${first_objects} ${later_objects} ${print_objects} ${server_objects})
target_link_libraries(snug_engine PUBLIC snug_engine_headers PRIVATE ${program_libraries} ${print_libraries} ${server_libraries})

include(engine/program/program.cmake)
include(engine/library/library.cmake)
if(PROJECT_IS_TOP_LEVEL)
  include(engine/package/install.cmake)
endif()

if(SNUG_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
