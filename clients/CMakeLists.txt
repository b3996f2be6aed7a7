pkg_check_modules(MICROHTTPD REQUIRED IMPORTED_TARGET libmicrohttpd)

file(GLOB page CONFIGURE_DEPENDS monitor/page/*)
add_custom_command(
    OUTPUT assets.c
    COMMAND ${CMAKE_COMMAND} -DFOLDER=${CMAKE_CURRENT_SOURCE_DIR}/monitor/page -DOUTPUT=assets.c
            -P ${CMAKE_CURRENT_SOURCE_DIR}/monitor/embed.cmake
    DEPENDS monitor/embed.cmake ${page}
    VERBATIM)

add_executable(sawline
    connection.c cutlist.c emit.c errand.c job_source.c keygen.c local_order.c main.c oak.c outline.c print.c
    scan.c settle.c solve.c station.c submit.c text_input.c
    export/canvas.c export/csv.c export/dxf.c export/export.c export/figure.c export/folders.c export/svg.c
    export/svg_board.c
    monitor/http.c monitor/metrics.c monitor/monitor.c monitor/routes.c monitor/trend.c monitor/view.c
    monitor/watch.c ${CMAKE_CURRENT_BINARY_DIR}/assets.c
    replay/history.c replay/replay.c replay/tally.c)
target_link_libraries(sawline PRIVATE sawline_client sawline_daemon PkgConfig::MICROHTTPD ${CSV_LIBRARY})

add_subdirectory(lib)
