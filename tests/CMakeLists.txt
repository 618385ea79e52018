find_package(GTest REQUIRED)
find_package(benchmark REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS support/*.cpp *_test.cpp fuzz/targets.cpp)
list(FILTER sources EXCLUDE REGEX "/(library/[a-z_]*_test.cpp|node_modules/.*)$")
add_executable(snug_tests ${sources})
target_include_directories(snug_tests PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(snug_tests PRIVATE snug_engine GTest::gmock_main PkgConfig::ARTWORK PkgConfig::XML PkgConfig::HTTP)
set_source_files_properties(support/scratch.cpp PROPERTIES COMPILE_DEFINITIONS
                            "SNUG_PROGRAM=\"$<TARGET_FILE:snug>\";SNUG_SOURCE=\"${PROJECT_SOURCE_DIR}\"")
# The tests spend their time in the libraries, so they are built for speed of building.
target_compile_options(snug_tests PRIVATE -O0)
set_source_files_properties(support/brute_force.cpp support/rule_oracle.cpp support/gang_oracle.cpp
                            PROPERTIES COMPILE_OPTIONS -O2 SKIP_PRECOMPILE_HEADERS ON)
target_precompile_headers(snug_tests PRIVATE ${standard_headers} <gmock/gmock.h>)
snug_unite(snug_tests)
add_dependencies(snug_tests snug snug_starter)

include(GoogleTest)
gtest_discover_tests(snug_tests PROPERTIES TIMEOUT 600 DISCOVERY_TIMEOUT 60 DISCOVERY_MODE PRE_TEST)

# libFuzzer brings the main function; see scripts/fuzz.
add_executable(snug_fuzzer EXCLUDE_FROM_ALL fuzz/fuzzer.cpp fuzz/targets.cpp support/artwork.cpp support/cutting.cpp
               support/jobs.cpp support/scratch.cpp support/zipped.cpp)
target_include_directories(snug_fuzzer PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(snug_fuzzer PRIVATE snug_engine PkgConfig::ARTWORK PkgConfig::XML)
target_link_options(snug_fuzzer PRIVATE -fsanitize=fuzzer)

# The library is tested as a stranger would link it.
add_executable(snug_library_tests library/library_test.cpp library/released_test.cpp)
target_link_libraries(snug_library_tests PRIVATE snug::snug GTest::gmock_main)
target_compile_options(snug_library_tests PRIVATE -O0)
gtest_discover_tests(snug_library_tests PROPERTIES TIMEOUT 600 DISCOVERY_TIMEOUT 60 DISCOVERY_MODE PRE_TEST)
add_executable(snug_consumer EXCLUDE_FROM_ALL library/consumer/main.cpp)
target_link_libraries(snug_consumer PRIVATE snug::snug)
add_test(NAME Library.Installed COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/library/installed.sh ${PROJECT_BINARY_DIR})
# scripts/sanitize passes over the tests with this label.
set_tests_properties(Library.Installed PROPERTIES LABELS release)
if(TARGET snug_python)
  add_test(NAME Library.Python COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/library/test_python.py)
  set_tests_properties(Library.Python PROPERTIES TIMEOUT 600 ENVIRONMENT PYTHONPATH=${PROJECT_BINARY_DIR}/python)
  add_test(NAME Library.Pip COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/library/pip.sh ${Python3_EXECUTABLE} ${PROJECT_BINARY_DIR})
  set_tests_properties(Library.Pip PROPERTIES RUN_SERIAL ON)
endif()
add_test(NAME Formats.Schemas COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/formats/test_formats.py)
add_test(NAME Formats.Interface COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/formats/test_interface.py)
set_tests_properties(Formats.Schemas Formats.Interface PROPERTIES TIMEOUT 600 ENVIRONMENT SNUG_PROGRAM=$<TARGET_FILE:snug>)

# scripts/test installs what these need.
find_program(NODE node)
if(NODE AND EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/web/node_modules)
  foreach(part api pages files editing results wording)
    add_test(NAME Workbench.${part} COMMAND ${NODE} ${CMAKE_CURRENT_SOURCE_DIR}/web/${part}.test.js)
    set_tests_properties(Workbench.${part} PROPERTIES TIMEOUT 900 ENVIRONMENT SNUG_PROGRAM=$<TARGET_FILE:snug>)
  endforeach()
  set_tests_properties(Workbench.pages Workbench.files Workbench.editing Workbench.results Workbench.wording
                       PROPERTIES LABELS release)
else()
  message(STATUS "The workbench's tests are left out; scripts/test runs them")
endif()

add_executable(snug_benchmarks benchmarks/placement.cpp benchmarks/collision.cpp support/stars.cpp)
target_include_directories(snug_benchmarks PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(snug_benchmarks PRIVATE snug_engine benchmark::benchmark)
