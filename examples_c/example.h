/* What the examples share: they stop at the first failure. A sampler would skip SEOB6_ERR_DOMAIN instead. */
#ifndef EXAMPLE_H
#define EXAMPLE_H

#include <seobnrv6ehm.h>
#include <stdio.h>
#include <stdlib.h>

#define MPC (1e6 * SEOB6_PC_SI)

static inline void check(seob6_status status) {
    if (status != SEOB6_OK) {
        fprintf(stderr, "%s\n", seob6_last_error());
        exit(EXIT_FAILURE);
    }
}

static inline double get(const seob6_waveform *waveform, int32_t quantity) {
    double value = 0;
    check(seob6_waveform_get(waveform, quantity, &value));
    return value;
}

#endif
