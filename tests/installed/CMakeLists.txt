# A host's project. .ci/native builds it outside the checkout, beside a copy of examples/bounds.cpp.
cmake_minimum_required(VERSION 3.13)
project(host CXX)
set(CMAKE_CXX_STANDARD 17)

find_package(chainbounds 999 QUIET)
if(chainbounds_FOUND)
    message(FATAL_ERROR "a request for a later version was accepted")
endif()
find_package(chainbounds 0.1 REQUIRED)

add_executable(with_shared bounds.cpp)
target_link_libraries(with_shared PRIVATE chainbounds::chainbounds)
add_executable(with_static bounds.cpp)
target_link_libraries(with_static PRIVATE chainbounds::static)
