pkg_check_modules(SQLITE REQUIRED IMPORTED_TARGET sqlite3)

add_executable(sawline
    connection.c cutlist.c job_source.c keygen.c local_order.c main.c oak.c print.c scan.c solve.c station.c
    status.c steer.c submit.c text_input.c
    export/canvas.c export/csv.c export/dxf.c export/export.c export/figure.c export/folders.c export/svg.c
    export/svg_board.c
    replay/history.c replay/replay.c replay/tally.c)
target_link_libraries(sawline PRIVATE sawline_client PkgConfig::SQLITE ${CSV_LIBRARY})

add_subdirectory(lib)
