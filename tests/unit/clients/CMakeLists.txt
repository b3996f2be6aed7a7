sawline_unit_test(test_report_span SOURCES test_report_span.c ${PROJECT_SOURCE_DIR}/clients/report/span.c
                  LIBRARIES sawline_proto)
set(logins ${PROJECT_SOURCE_DIR}/clients/monitor/logins)
sawline_unit_test(test_login_limits SOURCES test_login_limits.c ${logins}/sessions.c ${logins}/throttle.c
                  LIBRARIES sawline_journal)
