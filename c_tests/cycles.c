/* 10,000 cycles of new, solve and free, for the leak checkers. Failures of each kind are among them. */
#include "check.h"

static int32_t cancel_midway(double fraction, void *unused) {
    (void)unused;
    return fraction > 0;
}

int main(void) {
    int counts[7] = {0};
    for (int i = 0; i < 10000; i++) {
        /* Most are short, so that valgrind gets through them; every 50th has panels and runs. */
        seob6_params *params = i % 5 == 1 ? generic(1, 0, 0, 30, 1.02, 2) : bound(60, 40 + 1e-3 * i, 0, 0, i % 50 ? 22 : 3, 0.01, i);
        if (i % 5 == 2) OK(seob6_params_set_bound_orbit(params, 300, 0, 0, SEOB6_ANOMALY_MEAN));
        if (i % 5 == 3) OK(seob6_params_set_limits(params, 0.5, 1e11));
        if (i % 50 == 4) OK(seob6_params_set_progress(params, cancel_midway, NULL));
        counts[status_of(params)]++;
    }
    CHECK(counts[SEOB6_OK] == 5800 && counts[SEOB6_ERR_DOMAIN] == 2000 && counts[SEOB6_ERR_LIMIT] == 2000 && counts[SEOB6_ERR_CANCELLED] == 200);
    return passed();
}
