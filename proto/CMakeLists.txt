pkg_check_modules(MSGPACK REQUIRED IMPORTED_TARGET msgpack)
pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET jansson)
pkg_check_modules(UTF8PROC REQUIRED IMPORTED_TARGET libutf8proc)
pkg_check_modules(CUTLIST_LIBRARIES REQUIRED IMPORTED_TARGET inih libzip expat)
find_library(CSV_LIBRARY csv REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
add_library(sawline_proto STATIC ${sources})
target_compile_definitions(sawline_proto PUBLIC SL_VERSION="${PROJECT_VERSION}")
target_link_libraries(sawline_proto PUBLIC sawline_core PkgConfig::CZMQ PkgConfig::MSGPACK m
                      PRIVATE PkgConfig::JANSSON PkgConfig::UTF8PROC PkgConfig::CUTLIST_LIBRARIES ${CSV_LIBRARY})
