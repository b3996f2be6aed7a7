/* The plan that every board gets, however short its time. */
#ifndef SL_CORE_FALLBACK_H
#define SL_CORE_FALLBACK_H

#include "core/search/incumbent.h"

/* Offers LI_D, and then the narrowest of staircases if that cuts nothing or the rules are strict. Its work is
 * bounded, and no clock stops it. Returns 0 or -ENOMEM. */
int sl_lay_fallback(sl_incumbent_t *incumbent);

#endif
