pkg_check_modules(MSGPACK REQUIRED IMPORTED_TARGET msgpack)
pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET jansson)
find_library(CSV_LIBRARY csv REQUIRED)

add_library(sawline_proto STATIC
    answer.c field.c json_in.c json_out.c key.c message.c node.c option.c refusal.c saw_rules.c text.c
    ticket.c token.c tuning.c writer.c
    encoding.c order.c pieces.c
    cutlist/cells.c cutlist/cutlist.c cutlist/doubts.c cutlist/header.c cutlist/number.c cutlist/reading.c
    cutlist/report.c cutlist/rows.c cutlist/sheet.c cutlist/snapshot.c cutlist/words.c)
target_compile_definitions(sawline_proto PUBLIC SL_VERSION="${PROJECT_VERSION}")
target_link_libraries(sawline_proto PUBLIC sawline_core PkgConfig::CZMQ PkgConfig::MSGPACK m PRIVATE PkgConfig::JANSSON ${CSV_LIBRARY})
