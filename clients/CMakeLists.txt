add_library(sawline_client STATIC lib/gate.c lib/link.c lib/request.c lib/scanner.c lib/station.c)
target_link_libraries(sawline_client PUBLIC sawline_proto)

pkg_check_modules(SQLITE REQUIRED IMPORTED_TARGET sqlite3)

add_executable(sawline
    connection.c cutlist.c job_source.c keygen.c local_order.c main.c oak.c print.c scan.c solve.c station.c
    status.c steer.c submit.c text_input.c replay/history.c replay/replay.c replay/tally.c)
target_link_libraries(sawline PRIVATE sawline_client PkgConfig::SQLITE)
