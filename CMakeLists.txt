# The library alone, for add_subdirectory and FetchContent. Meson builds and installs everything
# else, and the version and the list of sources are read from its files.
cmake_minimum_required(VERSION 3.16...3.25)
set(parent_has_cxx "${CMAKE_CXX_COMPILER_LOADED}")

set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS meson.build src/meson.build)
file(STRINGS meson.build version REGEX "^  version: ")
string(REGEX MATCH "[0-9.]+" version "${version}")
project(gifwright VERSION ${version} LANGUAGES CXX)
if(MSVC)
  message(FATAL_ERROR "gifwright's encoder needs GCC or Clang. The decoder as one file does not: see docs/library.md.")
endif()

file(READ src/meson.build listing)
string(REGEX MATCHALL "'[a-z0-9_/]+\\.cpp'" sources "${listing}")
list(TRANSFORM sources REPLACE "'(.+)'" "src/\\1")

find_package(Threads REQUIRED)
find_path(GIFWRIGHT_HIGHWAY hwy/foreach_target.h DOC "The folder that holds hwy/, or OFF to build without it")
set(highway "${GIFWRIGHT_HIGHWAY}")
if(NOT highway)
  message(STATUS "gifwright: without Highway's headers, only the slower plain kernels are built")
  set(highway "${PROJECT_SOURCE_DIR}/src/base/no_highway")
endif()
# Highway includes each of these again for every target, so a unity build must leave them apart.
set(kernels ${sources})
list(FILTER kernels INCLUDE REGEX "[/_]kernels\\.cpp$")
set_source_files_properties(${kernels} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON INCLUDE_DIRECTORIES "${highway}")

add_library(gifwright_objects OBJECT EXCLUDE_FROM_ALL ${sources})
target_include_directories(gifwright_objects PRIVATE include src)
target_link_libraries(gifwright_objects PRIVATE Threads::Threads)
target_compile_features(gifwright_objects PRIVATE cxx_std_20)
target_compile_definitions(gifwright_objects PRIVATE GIFWRIGHT_VERSION="${version}" $<$<BOOL:${WIN32}>:GW_BUILDING_DLL>)
# meson.build gives the reasons for these flags.
target_compile_options(gifwright_objects PRIVATE -ffp-contract=off -fno-trapping-math -fno-math-errno)
if(MINGW AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_SIZEOF_VOID_P EQUAL 8)
  target_compile_options(gifwright_objects PRIVATE -Wa,-muse-unaligned-vector-move)
endif()
set_target_properties(gifwright_objects PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_EXTENSIONS OFF
  CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 40)

# A parent builds only the one that it links.
add_library(gifwright SHARED EXCLUDE_FROM_ALL $<TARGET_OBJECTS:gifwright_objects>)
add_library(gifwright_static STATIC EXCLUDE_FROM_ALL $<TARGET_OBJECTS:gifwright_objects>)
foreach(library gifwright gifwright_static)
  add_library(gifwright::${library} ALIAS ${library})
  target_include_directories(${library} INTERFACE include)
  target_link_libraries(${library} PRIVATE ${CMAKE_THREAD_LIBS_INIT})
  # A project in C alone has no C++ compiler to ask this of.
  if(parent_has_cxx)
    target_compile_features(${library} INTERFACE cxx_std_20)
  endif()
  if(CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR)
    set_target_properties(${library} PROPERTIES EXCLUDE_FROM_ALL OFF)
  endif()
endforeach()
# A project in C alone links with the C compiler, which does not bring the C++ runtime along.
if(NOT parent_has_cxx)
  target_link_libraries(gifwright_static INTERFACE ${CMAKE_CXX_IMPLICIT_LINK_LIBRARIES})
endif()
set_target_properties(gifwright PROPERTIES VERSION ${version} SOVERSION ${PROJECT_VERSION_MAJOR})
if(WIN32)
  target_compile_definitions(gifwright INTERFACE GW_DLL)
elseif(CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF")
  target_link_options(gifwright PRIVATE "LINKER:--version-script=${PROJECT_SOURCE_DIR}/src/exports.map")
endif()
