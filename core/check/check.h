/* Saws a plan on paper. It reads only the job and the plan, in the board's real coordinates, and shares no
 * logic with the engines, so that one mistake cannot be made twice. */
#ifndef SL_CORE_CHECK_CHECK_H
#define SL_CORE_CHECK_CHECK_H

#include "core/model/job.h"
#include "core/model/plan.h"

/* Returns 0 if a saw can follow the plan and get what it promises, -EDOM and static text in fault if not,
 * or -ENOMEM. */
int sl_check(const sl_job_t *job, const sl_plan_t *plan, const char **fault);

#endif
