pkg_check_modules(MICROHTTPD REQUIRED IMPORTED_TARGET libmicrohttpd)
find_library(ZINT_LIBRARY zint REQUIRED)
pkg_check_modules(UTF8PROC REQUIRED IMPORTED_TARGET libutf8proc)

file(GLOB_RECURSE page CONFIGURE_DEPENDS monitor/page/*)
add_custom_command(
    OUTPUT assets.c
    COMMAND ${CMAKE_COMMAND} -DFOLDER=${CMAKE_CURRENT_SOURCE_DIR}/monitor/page -DOUTPUT=assets.c
            -P ${CMAKE_CURRENT_SOURCE_DIR}/monitor/embed.cmake
    DEPENDS monitor/embed.cmake ${page}
    VERBATIM)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS commands/*.c export/*.c monitor/*.c order/*.c replay/*.c report/*.c shared/*.c
     station/*.c)
add_executable(sawline main.c ${sources} ${CMAKE_CURRENT_BINARY_DIR}/assets.c)
target_link_libraries(sawline PRIVATE sawline_client sawline_journal PkgConfig::MICROHTTPD ${CSV_LIBRARY}
                      PkgConfig::UTF8PROC ${ZINT_LIBRARY})

add_subdirectory(lib)
