sawline_unit_test(test_inbox SOURCES test_inbox.c LIBRARIES sawline_daemon)
sawline_unit_test(test_op_table SOURCES test_op_table.c LIBRARIES sawline_daemon)
sawline_unit_test(test_pool SOURCES test_pool.c LIBRARIES sawline_daemon LABELS threads)
sawline_unit_test(test_schedule SOURCES test_schedule.c LIBRARIES sawline_daemon)
