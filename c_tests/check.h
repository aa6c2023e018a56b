/* What the C tests share. */
#ifndef CHECK_H
#define CHECK_H

#define _DEFAULT_SOURCE 1
#include <math.h>
#include <seobnrv6ehm.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MSUN SEOB6_MSUN_SI
#define MPC (1e6 * SEOB6_PC_SI)
#define COUNT(array) (sizeof(array) / sizeof *(array))

#define CHECK(condition) check_at(condition, #condition, __FILE__, __LINE__)
#define OK(call) CHECK((call) == SEOB6_OK)
/* The call fails with this status, and its message has these words. */
#define FAILS(call, status, words) CHECK((call) == (status) && strstr(seob6_last_error(), words))

static inline void check_at(int holds, const char *text, const char *file, int line) {
    if (holds) return;
    fprintf(stderr, "%s:%d: %s\n  last error: %s\n", file, line, text, seob6_last_error());
    exit(EXIT_FAILURE);
}

static const int32_t MODES[6][2] = {{2, 2}, {2, 1}, {3, 3}, {3, 2}, {4, 4}, {4, 3}};

/* Valgrind emulates fused multiply-adds so slowly that most of its runs take the portable path. */
static inline seob6_params *new_params(void) {
    seob6_params *params = seob6_params_new();
#ifdef UNDER_VALGRIND
    OK(seob6_params_set_instructions(params, SEOB6_INSTRUCTIONS_PORTABLE));
#endif
    return params;
}

/* Masses in solar masses. */
static inline seob6_params *bound(double m1, double m2, double chi1, double chi2, double f22, double e, double anomaly) {
    seob6_params *params = new_params();
    OK(seob6_params_set_binary(params, m1 * MSUN, m2 * MSUN, chi1, chi2));
    OK(seob6_params_set_bound_orbit(params, f22, e, anomaly, SEOB6_ANOMALY_RELATIVISTIC));
    return params;
}

/* In geometric units. */
static inline seob6_params *generic(double q, double chi1, double chi2, double separation, double energy, double j) {
    seob6_params *params = new_params();
    OK(seob6_params_set_units(params, SEOB6_UNITS_GEOMETRIC));
    OK(seob6_params_set_binary(params, q, 1, chi1, chi2));
    OK(seob6_params_set_generic_orbit(params, separation, energy, j, SEOB6_INWARD));
    return params;
}

/* Solves into a new handle, and frees the parameters. */
static inline seob6_waveform *solved(seob6_params *params) {
    seob6_waveform *waveform = seob6_waveform_new();
    OK(seob6_waveform_solve(waveform, params));
    seob6_params_free(params);
    return waveform;
}

/* The status of a solve; frees the parameters. */
static inline seob6_status status_of(seob6_params *params) {
    seob6_waveform *waveform = seob6_waveform_new();
    const seob6_status status = seob6_waveform_solve(waveform, params);
    seob6_waveform_free(waveform);
    seob6_params_free(params);
    return status;
}

static inline double get(const seob6_waveform *waveform, int32_t quantity) {
    double value = NAN;
    OK(seob6_waveform_get(waveform, quantity, &value));
    return value;
}

static inline double largest(const double *values, size_t n) {
    double top = 0;
    for (size_t i = 0; i < n; i++) {
        CHECK(isfinite(values[i]));
        top = fmax(top, fabs(values[i]));
    }
    return top;
}

/* The largest |a - factor b|, as a fraction of the largest |a|, which must not be zero. */
static inline double deviation(const double *a, const double *b, double factor, size_t n) {
    double top = 0;
    for (size_t i = 0; i < n; i++) top = fmax(top, fabs(a[i] - factor * b[i]));
    CHECK(largest(a, n) > 0 && isfinite(largest(b, n)));
    return top / largest(a, n);
}

static inline int passed(void) { return puts("passed") < 0; }

#endif
