add_executable(sawline job_source.c link.c main.c oak.c print.c scan.c solve.c station.c status.c)
target_link_libraries(sawline PRIVATE sawline_proto PkgConfig::CZMQ)
