add_library(sawline_client STATIC gate.c link.c request.c scanner.c station.c)
target_link_libraries(sawline_client PUBLIC sawline_proto)
