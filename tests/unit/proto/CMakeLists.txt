sawline_unit_test(test_json SOURCES test_json.c LIBRARIES sawline_proto)
sawline_unit_test(test_message SOURCES test_message.c LIBRARIES sawline_proto)
sawline_unit_test(test_text SOURCES test_text.c LIBRARIES sawline_proto)
sawline_unit_test(test_ticket SOURCES test_ticket.c LIBRARIES sawline_proto)
