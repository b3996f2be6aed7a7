pkg_check_modules(MSGPACK REQUIRED IMPORTED_TARGET msgpack)
pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET jansson)

add_library(sawline_proto STATIC
    answer.c field.c json_in.c json_out.c key.c message.c node.c option.c refusal.c saw_rules.c text.c
    ticket.c token.c tuning.c writer.c)
target_compile_definitions(sawline_proto PUBLIC SL_VERSION="${PROJECT_VERSION}")
target_link_libraries(sawline_proto PUBLIC sawline_core PkgConfig::CZMQ PkgConfig::MSGPACK m PRIVATE PkgConfig::JANSSON)
