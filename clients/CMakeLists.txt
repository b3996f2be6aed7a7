add_library(sawline_client STATIC lib/gate.c lib/link.c lib/request.c lib/scanner.c lib/station.c)
target_link_libraries(sawline_client PUBLIC sawline_proto)

add_executable(sawline
    connection.c cutlist.c job_source.c keygen.c local_order.c main.c oak.c print.c scan.c solve.c station.c
    status.c submit.c text_input.c)
target_link_libraries(sawline PRIVATE sawline_client)
