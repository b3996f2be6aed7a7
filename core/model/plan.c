#include "core/model/plan.h"

#include <stdlib.h>

void sl_plan_destroy(sl_plan_t **self)
{
    if (!*self)
        return;
    free((*self)->placements);
    free((*self)->cuts);
    free((*self)->offcuts);
    free(*self);
    *self = NULL;
}
