/* Under caps on address space and processor time. Work is counted in progress reports, of some 100 microseconds each. */
#include "check.h"
#include <malloc.h>
#include <pthread.h>
#include <sys/resource.h>

static int reports, cancel_at;

static int32_t count(double fraction, void *unused) {
    (void)fraction, (void)unused;
    return ++reports == cancel_at;
}

static seob6_status counted(seob6_waveform *w, seob6_params *params, int cancel) {
    reports = 0, cancel_at = cancel;
    OK(seob6_params_set_progress(params, count, NULL));
    const seob6_status status = seob6_waveform_solve(w, params);
    seob6_params_free(params);
    return status;
}

static void requests_beyond_the_limits_are_refused_at_once(seob6_waveform *w) {
    seob6_params *cases[] = {
        bound(5, 5, 0, 0, 1e-6, 0, 0), bound(5, 5, 0, 0, 1e-300, 0.5, 0), bound(1.4, 1.4, 0, 0, 2e-4, 0.1, 0),
        bound(5, 5, 0, 0, 20, 0, 0), bound(5, 5, 0, 0, 1e-5, 0.01, 0), bound(5, 5, 0, 0, 20, 0, 0),
        generic(1, 0, 0, 5000, 1, 6), generic(1, 0, 0, 1e13, 1.01, 2), generic(1, 0, 0, 100, 1.01, 2),
    };
    OK(seob6_params_set_backward_time(cases[3], 1e17));
    OK(seob6_params_set_reference_frequency(cases[4], 20));
    OK(seob6_params_set_taper(cases[5], 1e300, SEOB6_TAPER_BEFORE));
    OK(seob6_params_set_scattering_end(cases[8], 1e12));
    for (size_t i = 0; i < COUNT(cases); i++) {
        FAILS(counted(w, cases[i], -1), SEOB6_ERR_LIMIT, "limit");
        CHECK(reports <= (i < 6 ? 0 : 10));
    }
}

static void cancelling_stops_at_that_report(seob6_waveform *w) {
    OK(counted(w, bound(1.4, 1.4, 0, 0, 1, 0.9, 0), -1));
    const int total = reports;
    CHECK(total > 20);
    for (int at = 1; at <= total; at += 3) CHECK(counted(w, bound(1.4, 1.4, 0, 0, 1, 0.9, 0), at) == SEOB6_ERR_CANCELLED && reports == at);
}

static void *blocks[1 << 14];
static size_t taken;

/* The host takes nearly all that the cap leaves. */
static void take_nearly_all(void) {
    while (taken < COUNT(blocks) && (blocks[taken] = malloc(1 << 17))) taken++;
}

static void give_back(void) {
    while (taken) free(blocks[--taken]);
}

static void a_failed_allocation_is_a_status(seob6_waveform *w) {
    seob6_params *params = bound(1.4, 1.4, 0, 0, 0.05, 0.99, 3);
    seob6_waveform *fresh = seob6_waveform_new();
    take_nearly_all();
    FAILS(seob6_waveform_solve(fresh, params), SEOB6_ERR_MEMORY, "memory");
    give_back();
    OK(seob6_waveform_solve(fresh, params));
    seob6_params_free(params);
    seob6_waveform_free(fresh);

    seob6_fourier *fourier = seob6_fourier_new();
    double hplus[2] = {7}, hcross[2], frequency = 30;
    OK(counted(w, bound(1.4, 1.4, 0, 0, 10, 0.1, 0), -1));
    take_nearly_all();
    FAILS(seob6_fourier_polarizations_at(fourier, w, MPC, 0, 0, 0, &frequency, 1, hplus, hcross), SEOB6_ERR_MEMORY, "memory");
    give_back();
    CHECK(hplus[0] == 7);
    OK(seob6_fourier_polarizations_at(fourier, w, MPC, 0, 0, 0, &frequency, 1, hplus, hcross));
    seob6_fourier_free(fourier);
}

static void a_new_handle_is_null_without_memory(void) {
    void *chain = NULL;
    take_nearly_all();
    for (size_t size = 1 << 16; size >= sizeof chain; size = size > 2048 ? size / 2 : size - 8)
        for (void **link; (link = malloc(size));) *link = chain, chain = link;
    const int any = seob6_params_new() || seob6_waveform_new() || seob6_fourier_new() || seob6_metric_new() || seob6_harmonics_new();
    for (void *next; chain; chain = next) next = *(void **)chain, free(chain);
    give_back();
    CHECK(!any && strstr(seob6_last_error(), "memory"));
}

static size_t heap_in_use(void) { return (size_t)mallinfo2().uordblks + (size_t)mallinfo2().hblkhd; }

static void *call_without_a_handle(void *in_use) {
    size_t n;
    double epoch;
    for (int i = 0; i < 2; i++) {
        OK(seob6_choose_td_waveform(NULL, NULL, 0, &n, &epoch, 5 * MSUN, 3 * MSUN, 0, 0, 0, 0, 0, 0, MPC, 0, 0, 0, 0.3, 0, 1e-3, 10, 0));
        ((size_t *)in_use)[i] = heap_in_use();
    }
    return NULL;
}

static void a_workspace_lasts_as_long_as_its_thread(void) {
    pthread_t thread;
    size_t in_use[2];
    /* The table of keys is read once, and belongs to no thread. */
    CHECK(seob6_option_name("mass1") != NULL);
    const size_t before = heap_in_use(), slack = 20000;
    CHECK(pthread_create(&thread, NULL, call_without_a_handle, in_use) == 0 && pthread_join(thread, NULL) == 0);
    CHECK(in_use[0] > before + 5 * slack && in_use[1] < in_use[0] + slack && heap_in_use() < before + slack);
}

static void spectra_beyond_the_limit_are_refused_at_once(seob6_waveform *w) {
    seob6_fourier *fourier = seob6_fourier_new();
    double hplus[4] = {7}, hcross[4], frequency = 30;
    /* Hundreds of millions of orbits that are too eccentric for harmonics; there is no memory for an attempt. */
    seob6_params *params = bound(1.4, 1.4, 0, 0, 1e-4, 0.98, 0);
    OK(counted(w, params, -1));
    take_nearly_all();
    FAILS(seob6_fourier_polarizations_at(fourier, w, MPC, 0, 0, 0, &frequency, 1, hplus, hcross), SEOB6_ERR_LIMIT, "2^30");
    FAILS(seob6_fourier_mode_at(fourier, w, 2, 2, MPC, &frequency, 1, hplus), SEOB6_ERR_LIMIT, "2^30");
    FAILS(seob6_fourier_polarizations(fourier, w, MPC, 0, 0, 0, 1e-12, 2, hplus, hcross, NULL), SEOB6_ERR_LIMIT, "2^30");
    give_back();

    /* The plain FFT of the reference accuracy spans the whole segment; the default's cost follows the signal. */
    params = bound(30, 20, 0, 0, 20, 0, 0);
    OK(seob6_params_set_accuracy(params, SEOB6_ACCURACY_REFERENCE));
    OK(counted(w, params, -1));
    FAILS(seob6_fourier_polarizations(fourier, w, MPC, 0, 0, 0, 1e-5, 2, hplus, hcross, NULL), SEOB6_ERR_MEMORY, "memory");
    FAILS(seob6_fourier_polarizations(fourier, w, MPC, 0, 0, 0, 1e-9, 2, hplus, hcross, NULL), SEOB6_ERR_LIMIT, "2^30");
    CHECK(hplus[0] == 7);
    OK(counted(w, bound(30, 20, 0, 0, 20, 0, 0), -1));
    OK(seob6_fourier_polarizations(fourier, w, MPC, 0, 0, 0, 1e-9, 2, hplus, hcross, NULL));
    seob6_fourier_free(fourier);
}

int main(void) {
    const struct rlimit memory = {1000000000, 1000000000}, seconds = {60, 60};
    CHECK(setrlimit(RLIMIT_AS, &memory) == 0 && setrlimit(RLIMIT_CPU, &seconds) == 0);
    /* Each block of the host is then a mapping of its own. In the heap, one small chunk above them would keep them all. */
    CHECK(mallopt(M_MMAP_THRESHOLD, 1 << 17) == 1);
    seob6_waveform *w = seob6_waveform_new();
    requests_beyond_the_limits_are_refused_at_once(w);
    cancelling_stops_at_that_report(w);
    a_failed_allocation_is_a_status(w);
    spectra_beyond_the_limit_are_refused_at_once(w);
    a_workspace_lasts_as_long_as_its_thread();
    /* Last, since malloc keeps the address space that this fills with small blocks. */
    a_new_handle_is_null_without_memory();
    seob6_waveform_free(w);
    return passed();
}
