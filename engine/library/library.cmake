# The public library, snug::snug. It holds the engine, and shows nothing of it.
add_library(snug_library SHARED engine/library/flags.cpp engine/library/job.cpp engine/library/layout.cpp
            engine/library/numbers.cpp engine/library/outputs.cpp engine/library/result.cpp engine/library/solving.cpp)
add_library(snug::snug ALIAS snug_library)
set_target_properties(snug_library PROPERTIES OUTPUT_NAME snug EXPORT_NAME snug VERSION ${PROJECT_VERSION} SOVERSION 1)
target_compile_features(snug_library PUBLIC cxx_std_20)
target_include_directories(snug_library PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/engine/library>
                                               $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(snug_library PRIVATE snug_engine)
target_link_options(snug_library PRIVATE LINKER:--version-script=${PROJECT_SOURCE_DIR}/engine/library/exports.map)

if(SNUG_PYTHON)
  # The system's Python is the one that a package is for; -DPython3_EXECUTABLE names another.
  if(NOT Python3_EXECUTABLE AND NOT DEFINED ENV{VIRTUAL_ENV} AND EXISTS /usr/bin/python3)
    set(Python3_EXECUTABLE /usr/bin/python3)
  endif()
  find_package(Python3 QUIET COMPONENTS Interpreter Development.Module)
endif()
if(SNUG_PYTHON AND Python3_FOUND)
  find_package(pybind11 CONFIG QUIET)
endif()
if(SNUG_PYTHON AND pybind11_FOUND)
  Python3_add_library(snug_python MODULE WITH_SOABI engine/library/python/module.cpp)
  set_target_properties(snug_python PROPERTIES OUTPUT_NAME _snug CXX_VISIBILITY_PRESET hidden
                                               LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/python/snug)
  target_compile_options(snug_python PRIVATE -O1)
  target_link_libraries(snug_python PRIVATE snug::snug pybind11::headers)
  foreach(file __init__.py _snug.pyi py.typed)
    configure_file(engine/library/python/snug/${file} python/snug/${file} COPYONLY)
  endforeach()
endif()
