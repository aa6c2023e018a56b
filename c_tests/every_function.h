/* Calls every function of the header, with each buffer against a page that may not be touched. After a call its buffers
 * are locked, so a pointer that the library kept would fault too. Nothing here computes with doubles. */
#include "check.h"
#include <sys/mman.h>
#include <unistd.h>

/* The includer's own check, after each call and within each callback. */
static void inspect(const char *call);
/* Whether buffers end at their guard page, or begin at it. */
static int guard_behind;
/* FNV-1a of every buffer so far. */
static uint64_t digest;

enum { MAX_N = 257, TARGET = 400, MAX_LENT = 600, SIGNALS = 4 };
static struct { unsigned char *pages, *data; size_t span, bytes; } lent[MAX_LENT];
static size_t lent_count, locked_count;

/* A buffer for output, or a read-only copy of `source`. */
static void *lend(const void *source, size_t bytes) {
    const size_t page = (size_t)sysconf(_SC_PAGESIZE), inner = (bytes + page - 1) / page * page;
    unsigned char *pages = mmap(NULL, inner + 2 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    CHECK(pages != MAP_FAILED && lent_count < MAX_LENT && mprotect(pages + page, inner, PROT_READ | PROT_WRITE) == 0);
    unsigned char *data = pages + page + (guard_behind ? inner - bytes : 0);
    if (source) CHECK(memcpy(data, source, bytes) && mprotect(pages + page, inner, PROT_READ) == 0);
    lent[lent_count].pages = pages, lent[lent_count].span = inner + 2 * page;
    lent[lent_count].data = data, lent[lent_count++].bytes = source ? 0 : bytes;
    return data;
}

static void after(const char *call) {
    inspect(call);
    for (; locked_count < lent_count; locked_count++) {
        for (size_t i = 0; i < lent[locked_count].bytes; i++) digest = (digest ^ lent[locked_count].data[i]) * 0x100000001b3;
        CHECK(mprotect(lent[locked_count].pages, lent[locked_count].span, PROT_NONE) == 0);
    }
}

static void return_pages(void) {
    for (size_t i = 0; i < lent_count; i++) CHECK(munmap(lent[i].pages, lent[i].span) == 0);
    lent_count = locked_count = 0;
}

#define OUT(type, n) ((type *)lend(NULL, (n) * sizeof(type)))
#define IN(array, n) lend(array, (n) * sizeof *(array))
#define RUN(call) (OK(call), after(#call))
#define REFUSED(call) (CHECK((call) != SEOB6_OK), after(#call))

static double times[MAX_N], early_times[MAX_N], frequencies[MAX_N], target[2 * TARGET];

static void fill_lists(void) {
    for (int i = 0; i < MAX_N; i++) times[i] = 50 - 7.3 * (i * 37 % MAX_N), frequencies[i] = 3e-4 * (i + 1);
    for (int i = 0; i < MAX_N; i++) early_times[i] = 300 * times[i] - 4e4;
}

/* Counts down the reports that are left before it cancels. */
static int32_t progress(double fraction, void *reports_left) {
    (void)fraction;
    inspect("a callback");
    return reports_left && --*(int *)reports_left == 0;
}

/* An eccentric inspiral long enough for panels in both directions of time, a capture, a scattering, and
 * the inspiral with precession. */
static seob6_params *set_up(int signal, int32_t instructions) {
    seob6_params *p = seob6_params_new();
    RUN(seob6_params_set_units(p, SEOB6_UNITS_GEOMETRIC));
    RUN(seob6_params_set_binary(p, 2, 1, 0.3, -0.2));
    if (signal == 3) RUN(seob6_params_set_in_plane_spins(p, 0.5, 0.4, -0.3, 0.2));
    if (signal == 0 || signal == 3) RUN(seob6_params_set_bound_orbit(p, 0.001, 0.2, 1, SEOB6_ANOMALY_MEAN));
    if (signal == 1) RUN(seob6_params_set_generic_orbit(p, 100, 1.002, 1, SEOB6_INWARD));
    if (signal == 2) RUN(seob6_params_set_generic_orbit(p, 100, 1.01, 1.5, SEOB6_INWARD));
    RUN(seob6_params_set_accuracy(p, SEOB6_ACCURACY_DEFAULT));
    RUN(seob6_params_set_strong_field(p, SEOB6_STRONG_FIELD_DEFAULT));
    RUN(seob6_params_set_reference_frequency(p, 0.0015));
    RUN(seob6_params_set_modes(p, 6, IN(MODES, 6)));
    RUN(seob6_params_set_backward_time(p, 100));
    RUN(seob6_params_set_time_before_peak(p, signal == 1 ? 2000 : 0));
    RUN(seob6_params_set_segment_duration(p, 1e6));
    RUN(seob6_params_set_segment_start(p, -5e5));
    RUN(seob6_params_set_minimum_frequency(p, signal == 2 ? 0.002 : 0));
    RUN(seob6_params_set_observation_time(p, 1e9));
    RUN(seob6_params_set_scattering_end(p, 1000));
    RUN(seob6_params_set_taper(p, 0, SEOB6_TAPER_BEFORE));
    RUN(seob6_params_set_limits(p, 1e4, INFINITY));
    RUN(seob6_params_set_progress(p, progress, NULL));
    RUN(seob6_params_set_instructions(p, instructions));
    RUN(seob6_params_set_calibration(p, SEOB6_CALIBRATION_A6, -50));
    RUN(seob6_params_reset_calibration(p, SEOB6_CALIBRATION_A6));
    RUN(seob6_params_get_calibration(p, SEOB6_CALIBRATION_DT_ISCO, OUT(double, 1)));
    RUN(seob6_params_top_frequency(p, signal == 0 ? 1e4 : 0, OUT(double, 1)));
    REFUSED(seob6_params_set_binary(p, NAN, 1, 0, 0));
    return p;
}

static void read_facts(const seob6_waveform *w, int merges) {
    RUN(seob6_waveform_get(w, SEOB6_AUTOMATIC_DELTA_F, OUT(double, 1)));
    RUN(seob6_waveform_get(w, SEOB6_REFERENCE_TIME, OUT(double, 1)));
    RUN(seob6_waveform_length(w, 0.3, OUT(size_t, 1)));
    RUN(seob6_waveform_outcome(w, OUT(int32_t, 1)));
    RUN(seob6_waveform_warnings(w, OUT(uint32_t, 1)));
    RUN(seob6_waveform_refusal(w, OUT(int32_t, 1)));
    if (merges) RUN(seob6_waveform_ringdown(w, 3, 3, OUT(double, 1), OUT(double, 1)));
    if (merges) RUN(seob6_waveform_final_spin(w, OUT(double, 3)));
    RUN(seob6_waveform_is_precessing(w, OUT(int32_t, 1)));
    size_t count = 0;
    int32_t l_m[2 * SEOB6_MOST_MODES];
    RUN(seob6_waveform_source_modes(w, SEOB6_MOST_MODES, l_m, &count));
    RUN(seob6_waveform_source_modes(w, count, OUT(int32_t, 2 * count), OUT(size_t, 1)));
    RUN(seob6_waveform_check_step(w, 0.3, 4));
    RUN(seob6_fourier_series_length(w, 9, OUT(size_t, 1)));
    RUN(seob6_fourier_length(0.3, 100, OUT(size_t, 1)));
}

/* At this distance the strain is subnormal, which a flush to zero would change. */
#define FAR 1e308
#define VIEW 1, 0.9, 0.4, 0.2

/* `n` is odd. */
static void sample(const seob6_waveform *w, seob6_fourier *fourier, size_t n) {
    RUN(seob6_waveform_mode(w, 2, -1, FAR, -100, 0.7, n, OUT(double, 2 * n)));
    RUN(seob6_waveform_tapered_mode(w, 3, 3, 1, -2100, 9, n, OUT(double, 2 * n)));
    RUN(seob6_waveform_mode_at(w, 4, 4, 1, IN(times, n), n, OUT(double, 2 * n)));
    RUN(seob6_waveform_polarizations(w, VIEW, -20, 0.1, n, OUT(double, n), OUT(double, n)));
    RUN(seob6_waveform_tapered_polarizations(w, VIEW, -1e5, 400, n, OUT(double, n), OUT(double, n)));
    RUN(seob6_waveform_polarizations_at(w, VIEW, IN(times, n), n, OUT(double, n), OUT(double, n)));
    RUN(seob6_waveform_orbit(w, SEOB6_ORBIT_OMEGA, -300, 1, n, OUT(double, n)));
    RUN(seob6_waveform_orbit_at(w, SEOB6_ORBIT_ENERGY, IN(times, n), n, OUT(double, n)));
    RUN(seob6_waveform_spins_at(w, IN(times, n), n, OUT(seob6_spins, n)));
    RUN(seob6_fourier_polarizations(fourier, w, VIEW, 3e-4, n, OUT(double, 2 * n), OUT(double, 2 * n), OUT(uint32_t, 1)));
    RUN(seob6_fourier_polarizations_at(fourier, w, VIEW, IN(frequencies, n), n, OUT(double, 2 * n), OUT(double, 2 * n)));
    RUN(seob6_fourier_mode(fourier, w, 2, 2, 1, 3e-4, n, OUT(double, 2 * n), OUT(uint32_t, 1)));
    RUN(seob6_fourier_series(fourier, w, VIEW, 9, n, OUT(double, n), OUT(double, n)));
    RUN(seob6_fourier_mode_series(fourier, w, 2, -2, 1, 400, n, OUT(double, 2 * n)));
    RUN(seob6_fourier_mode_at(fourier, w, 3, -2, 1, IN(frequencies, n), n, OUT(double, 2 * n)));
    const double instants[] = {-1e6, 1e5}, factors[] = {0.3, -0.5};
    RUN(seob6_fourier_detector_at(fourier, w, VIEW, IN(instants, 2), IN(factors, 2), IN(factors, 2), IN(factors, 2), 2, IN(frequencies, n), n, OUT(double, 2 * n)));
}

/* Only the inspiral has any. */
static void sample_harmonics(const seob6_waveform *w, seob6_fourier *fourier, size_t n, int is_inspiral) {
    seob6_harmonics *harmonics = seob6_harmonics_new();
    size_t count = 0;
    RUN(seob6_harmonics_find(harmonics, w, SEOB6_HARMONICS_THRESHOLD));
    RUN(seob6_harmonics_count(harmonics, &count));
    CHECK((count > 0) == is_inspiral);
    RUN(seob6_harmonics_indices(harmonics, count, OUT(seob6_harmonic_index, count)));
    if (count) RUN(seob6_harmonics_in_time(harmonics, 2, 2, 1, FAR, IN(early_times, n), n, OUT(seob6_harmonic_point, n)));
    if (count) RUN(seob6_harmonics_in_frequency(harmonics, 3, 3, 0, 1, IN(frequencies, n), n, OUT(seob6_harmonic_point, n)));
    RUN(seob6_fourier_remainder_at(fourier, w, harmonics, 2, 1, 1, IN(frequencies, n), n, OUT(double, 2 * n)));
    seob6_harmonics_free(harmonics), after("freeing the harmonics");
}

/* One detector, which moves unless n is even. */
static void weigh(const seob6_waveform *w, size_t n, uint32_t phase) {
    seob6_network *network = seob6_network_new();
    seob6_overlaps *overlaps = seob6_overlaps_new();
    const double span[] = {-1e6, 1e6}, factors[] = {0.5, 0.4}, distances[] = {1e3, 1e4}, instants[] = {-20, 20};
    const double uniforms[] = {0.2, 0.5, 0.9};
    RUN(seob6_network_add(network, -3e3, 2e-4, IN(frequencies, 2 * 128), 128, IN(frequencies, 128), 128, 2e-3, 1));
    RUN(seob6_network_set_prior(network, SEOB6_OVER_DISTANCE, IN(distances, 2), IN(factors, 2), 2));
    RUN(seob6_network_set_prior(network, SEOB6_OVER_TIME, IN(instants, 2), IN(factors, 2), 2));
    seob6_response response = {1 + n % 2, n % 2 ? span : NULL, factors, factors, factors};
    const uint32_t over = SEOB6_OVER_DISTANCE | SEOB6_OVER_TIME | phase;
    const seob6_placement at[] = {{{1e3, 1, 2, 3}, 0, &response, 1}};
    RUN(seob6_overlaps_evaluate(overlaps, network, w, IN(at, 1), OUT(seob6_evaluation, 1)));
    RUN(seob6_overlaps_marginalize(overlaps, network, w, IN(at, 1), over, OUT(double, 1)));
    RUN(seob6_overlaps_draw(overlaps, network, w, IN(at, 1), over, IN(uniforms, 3), OUT(seob6_draw, 1)));
    RUN(seob6_overlaps_series(overlaps, network, w, IN(at, 1), SEOB6_SPLIT_ORDERS, 1, OUT(double, 8 * n), 4 * n, OUT(double, 64), 32));
    seob6_overlaps_free(overlaps), seob6_network_free(network), after("freeing the network");
}

/* Before the signal, within it, and where there are none. */
static void find_elements(const seob6_waveform *w) {
    const double instants[] = {-3e4, -500, 20}, f22[] = {0.0009, 0.005, 0.2};
    RUN(seob6_waveform_elements_at(w, IN(instants, 3), 3, OUT(seob6_elements, 3), OUT(int32_t, 3)));
    RUN(seob6_waveform_elements_at_frequencies(w, IN(f22, 3), 3, OUT(seob6_elements, 3), OUT(int32_t, 3)));
}

/* The inspiral goes through a batch, beside a job that fails. */
static void call_the_engine(int32_t instructions, const size_t *sizes, size_t count) {
    seob6_waveform *waveforms[] = {seob6_waveform_new(), seob6_waveform_new()};
    seob6_fourier *fourier = seob6_fourier_new();
    for (int signal = 0; signal < SIGNALS; signal++) {
        seob6_params *params[] = {set_up(signal, instructions), seob6_params_new()};
        if (signal == 0) RUN(seob6_batch_solve(2, IN(waveforms, 2), IN(params, 2), 2, progress, NULL, OUT(seob6_status, 2)));
        if (signal != 0) RUN(seob6_waveform_solve(waveforms[0], params[0]));
        read_facts(waveforms[0], signal != 2);
        find_elements(waveforms[0]);
        for (size_t i = 0; i < count; i++) {
            RUN(seob6_waveform_error(waveforms[1], sizes[i], OUT(char, sizes[i])));
            sample(waveforms[0], fourier, sizes[i]);
            if (signal != 3) sample_harmonics(waveforms[0], fourier, sizes[i], signal == 0);
        }
        weigh(waveforms[0], 17 + (size_t)signal, signal == 3 ? SEOB6_OVER_ORBITAL_PHASE : SEOB6_OVER_PHASE);
        if (signal == 0) RUN(seob6_waveform_advances(waveforms[0], params[0], 1000, OUT(double, 1), OUT(double, 1)));
        seob6_params_free(params[0]), seob6_params_free(params[1]), after("freeing the parameters");
        return_pages();
    }
    seob6_waveform_free(waveforms[0]), seob6_waveform_free(waveforms[1]), seob6_fourier_free(fourier), after("freeing the handles");
}

#define TEXT(text) IN(text, sizeof text)

static void call_the_options(seob6_params *p) {
    seob6_options *options = seob6_options_new(), *more = seob6_options_new();
    RUN(seob6_options_set_text(options, TEXT("chirp_mass"), TEXT("4e31")));
    RUN(seob6_options_set_number(options, TEXT("eta"), 0.2));
    RUN(seob6_options_set_number(more, TEXT("f_lower"), 20));
    RUN(seob6_options_set_number(more, TEXT("distance"), 1e24));
    REFUSED(seob6_options_set_number(more, TEXT("eccentricty"), 0));
    RUN(seob6_options_add(options, more));
    RUN(seob6_options_apply(options, SEOB6_FREQUENCY_DOMAIN, p));
    RUN(seob6_options_view(options, OUT(seob6_view, 1)));
    RUN(seob6_options_get_number(options, TEXT("mass2"), OUT(double, 1)));
    RUN(seob6_options_get_text(options, TEXT("mode_array"), 18, OUT(char, 18)));
    CHECK(*seob6_option_name(TEXT("f_ref")) && *seob6_option_unit(TEXT("f_ref")));
    seob6_options_free(options), seob6_options_free(more), after("the options");
}

/* The fit makes hundreds of signals, so it can be cancelled after `reports`; 0 lets it finish. */
static void call_the_tools(int reports) {
    const double masses[] = {60, 90};
    seob6_params *p = seob6_params_new();
    seob6_waveform *w = seob6_waveform_new();
    seob6_metric *metric = seob6_metric_new();
    RUN(seob6_params_set_units(p, SEOB6_UNITS_GEOMETRIC));
    RUN(seob6_params_set_binary(p, 1, 1, 0, 0));
    RUN(seob6_params_set_bound_orbit(p, 0.008, 0, 0, SEOB6_ANOMALY_RELATIVISTIC));
    RUN(seob6_waveform_solve(w, p));
    RUN(seob6_waveform_mode(w, 2, 2, 1, -700, 2, TARGET, target));
    RUN(seob6_metric_set_taper(metric, 100, 10));
    RUN(seob6_calibration_likelihood(p, metric, 2, TARGET, IN(target, 2 * TARGET), 0.01, 2, IN(masses, 2), OUT(seob6_likelihood, 1)));
    RUN(seob6_metric_set_noise(metric, MAX_N, IN(frequencies, MAX_N), IN(frequencies, MAX_N)));
    RUN(seob6_metric_set_band(metric, 0.005, INFINITY));
    RUN(seob6_metric_set_length(metric, 1021));
    RUN(seob6_match_strains(metric, 2, 333, IN(target, 333), 301, IN(target + 6, 301), OUT(seob6_match, 1)));
    RUN(seob6_match_modes(metric, 2, 333, IN(target, 666), 301, IN(target + 6, 602), OUT(seob6_match, 1)));
    RUN(seob6_sky_averaged_mismatch(metric, 2, 1, 1, IN(MODES, 1), 333, IN(target, 666), 301, IN(target + 6, 602), OUT(double, 1)));
    const seob6_status expected = reports ? SEOB6_ERR_CANCELLED : SEOB6_OK;
    CHECK(expected == seob6_fit_eccentric(p, metric, 2, TARGET, IN(target, 2 * TARGET), 0, 0.02, 0.0079, 0.0081, progress, &reports, OUT(seob6_fit, 1)));
    after("seob6_fit_eccentric");

    call_the_options(p);
    size_t n = 0;
#define SOURCE 60 * MSUN, 40 * MSUN, 0, 0, 0.3, 0, 0, 0, MPC, 1, 0.3, 0.1, 0.1, 2, 1e-3, 16, 0
    RUN(seob6_choose_td_waveform(NULL, NULL, 0, &n, OUT(double, 1), SOURCE));
    RUN(seob6_choose_td_waveform(OUT(double, n), OUT(double, n), n, OUT(size_t, 1), OUT(double, 1), SOURCE));
    REFUSED(seob6_lal_register(IN("none", 5), OUT(int32_t, 1)));
    RUN(seob6_lal_unregister());
    CHECK(seob6_lal_answer(SEOB6_VERSION, NULL) == -1);
    CHECK(!seob6_lal_generator() && *seob6_last_error() && seob6_plugin_descriptor()->version == seob6_version());
    seob6_params_free(p), seob6_waveform_free(w), seob6_metric_free(metric), after("the remaining functions");
    return_pages();
}

static int has_instructions(int32_t instructions) {
    seob6_params *p = seob6_params_new();
    const seob6_status status = seob6_params_set_instructions(p, instructions);
    seob6_params_free(p);
    return status == SEOB6_OK;
}
