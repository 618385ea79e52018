cmake_minimum_required(VERSION 3.25)
project(consumer CXX)

if(SNUG_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(snug GIT_REPOSITORY ${SNUG_GIT_URL} GIT_TAG main)
  FetchContent_MakeAvailable(snug)
else()
  find_package(snug REQUIRED)
endif()

add_executable(consumer main.cpp)
target_link_libraries(consumer PRIVATE snug::snug)
