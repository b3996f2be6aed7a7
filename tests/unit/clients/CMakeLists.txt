sawline_unit_test(test_report_span SOURCES test_report_span.c ${PROJECT_SOURCE_DIR}/clients/report/span.c
                  LIBRARIES sawline_proto)
