/* 10,000 cycles of new, solve and free, for the leak checkers. Failures of each kind are among them. */
#include "check.h"

static int32_t cancel_midway(double fraction, void *unused) {
    (void)unused;
    return fraction > 0;
}

/* Valgrind takes 50 ms for a signal, so there most cycles end in a refusal; the sanitizers run more whole ones. */
#ifdef UNDER_VALGRIND
enum { PERIOD = 100 };
#else
enum { PERIOD = 5 };
#endif

int main(void) {
    int counts[7] = {0};
    for (int i = 0; i < 10000; i++) {
        const int kind = i % PERIOD;
        seob6_params *params = kind == 0 ? generic(1, 0, 0, 30, 1.02, 2) : bound(60, 40 + 1e-3 * i, 0, 0, 3, 0.1, i);
        if (kind == 2) OK(seob6_params_set_progress(params, cancel_midway, NULL));
        if (kind == 3) OK(seob6_params_set_limits(params, 0.5, 1e11));
        if (kind >= 4) OK(seob6_params_set_bound_orbit(params, 300, 0, 0, SEOB6_ANOMALY_MEAN));
        counts[status_of(params)]++;
    }
    const int each = 10000 / PERIOD;
    CHECK(counts[SEOB6_OK] == 2 * each && counts[SEOB6_ERR_CANCELLED] == each && counts[SEOB6_ERR_LIMIT] == each);
    CHECK(counts[SEOB6_ERR_DOMAIN] == 10000 - 4 * each);
    return passed();
}
