#include "clients/lib/scanner.h"

#include "clients/lib/request.h"

int sl_scanner_submit(sl_link_t *control, sl_bytes_t job, sl_bytes_t *reply)
{
    sl_writer_t request = sl_request_new("submit");
    sl_write_member(&request, "job");
    sl_write_raw(&request, job.data, job.size);
    return sl_request_make(control, &request, reply);
}
