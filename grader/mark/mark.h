/* One test's way to its verdict. */
#pragma once

#include "mark/ruling.h"

struct mark {
    const struct test *test;
    struct digest hash; /* of all that its runs depend on */
    const char *replay; /* the command that shows its run; not owned */
    size_t place;       /* of its verdict in the results */
    struct ruling ruling;
    enum status status; /* STATUS_OPEN while it waits for a run or for another test */

    /* What other tests mean for this one. Each is NULL unless it applies. */
    const struct mark *skipped_for; /* one that it needs has not passed */
    const struct mark *stopped_by;  /* the grading has ended at that one's failure */
    const struct excuse *charge;    /* an excuse of its own that no other test has paid for */
    const struct mark *follows;     /* its failure follows from that one's */

    excuse_list excuses;
    struct test_verdict *verdict; /* NULL until it is written, which happens once */
};

typedef ARRAY(struct mark) mark_list;
