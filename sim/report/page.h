/* A whole run as one HTML page. It has no script, so a forum or a CI server can show it as it is.
 */
#ifndef SIM_REPORT_PAGE_H
#define SIM_REPORT_PAGE_H

#include "sim/report/history.h"

#include <stdio.h>

/* Before the run. Free it before the session is closed. */
struct page *page_start(struct session *session);
void page_free(struct page *page); /* harmless on NULL */

/* After the run. `comparison` is the text of one with a golden dump, or empty. */
void page_write(FILE *file, const struct page *page, const struct history *history,
                const char *comparison, bool differs);

#endif
