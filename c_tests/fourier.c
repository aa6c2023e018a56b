/* Tapers and the frequency domain. The inverse transform here is a plain sum, so it shares nothing with the library's. */
#include "check.h"

enum { N = 4000, MAX_BINS = 1 << 15 };
static double plain[2][N], tapered[2][N], spectra[2][2 * MAX_BINS], coarse[2][2 * MAX_BINS];
static seob6_fourier *fourier;

static size_t transform(const seob6_waveform *w, double delta_f, double f_max, double h[2][2 * MAX_BINS], uint32_t *warnings) {
    size_t n = 0;
    OK(seob6_fourier_length(delta_f, f_max, &n));
    CHECK(n <= MAX_BINS);
    OK(seob6_fourier_polarizations(fourier, w, 1, 1, 0.3, 0.2, delta_f, n, h[0], h[1], warnings));
    return n;
}

static double inverse(const double *h, size_t n, double delta_f, double t) {
    const double c = cos(2 * M_PI * delta_f * t), s = sin(2 * M_PI * delta_f * t);
    double sum = 0.5 * h[0], re = c, im = s;
    for (size_t k = 1; k < n; k++) {
        sum += h[2 * k] * re - h[2 * k + 1] * im;
        const double next = re * c - im * s;
        im = re * s + im * c, re = next;
    }
    return 2 * delta_f * sum;
}

/* How far the inverse transform is from the tapered polarizations, from `first` to `last`, as a fraction of the peak. */
static double round_trip_error(const seob6_waveform *w, size_t n, double delta_f, double first, double last) {
    enum { POINTS = 61 };
    double error = 0, h[2];
    for (int i = 0; i <= POINTS; i++) {
        const double t = i < POINTS ? first + (last - first) * i / (POINTS - 1) : 0;
        OK(seob6_waveform_tapered_polarizations(w, 1, 1, 0.3, 0.2, t, 1, 1, &h[0], &h[1]));
        for (int k = 0; k < 2; k++) error = fmax(error, fabs(inverse(spectra[k], n, delta_f, t) - h[k]));
    }
    return error / hypot(h[0], h[1]);
}

static void sample_both(const seob6_waveform *w, const seob6_waveform *untapered, double t0, double dt) {
    OK(seob6_waveform_tapered_polarizations(w, 1, 1, 0.3, 0.2, t0, dt, N, tapered[0], tapered[1]));
    OK(seob6_waveform_polarizations(untapered, 1, 1, 0.3, 0.2, t0, dt, N, plain[0], plain[1]));
}

static void the_taper_never_moves_the_initial_state(void) {
    seob6_waveform *w = solved(bound(30, 20, 0.3, 0, 12, 0.5, 0));
    const double start = get(w, SEOB6_START_TIME), risen = get(w, SEOB6_TAPER_END_TIME);
    CHECK(start == get(w, SEOB6_REFERENCE_TIME) && fabs(risen - start - 4.0 / 12) < 1e-9);
    sample_both(w, w, start, (risen - start) / N);
    CHECK(tapered[0][0] == 0 && plain[0][0] != 0 && fabs(tapered[1][N / 2] / plain[1][N / 2] - 0.5) < 1e-9);
    sample_both(w, w, risen, -risen / (N - 100));
    CHECK(memcmp(plain, tapered, sizeof plain) == 0);

    seob6_params *params = bound(30, 20, 0.3, 0, 12, 0.5, 0);
    OK(seob6_params_set_taper(params, 0.5, SEOB6_TAPER_BEFORE));
    seob6_waveform *longer = solved(params);
    CHECK(get(longer, SEOB6_REFERENCE_TIME) == start && fabs(get(longer, SEOB6_START_TIME) - start + 0.5) < 1e-9);
    sample_both(longer, w, start, -start / (N - 100));
    CHECK(deviation(plain[0], tapered[0], 1, N) < 1e-10);
    seob6_waveform_free(longer);
    seob6_waveform_free(w);
}

static void the_inverse_transform_is_the_tapered_signal(void) {
    seob6_params *cases[] = {bound(40, 30, 0.3, 0, 12, 0.4, 0), generic(1, 0, 0, 250, 1.0010023, 1.0050036), generic(2, 0, 0, 300, 1.02, 1.3)};
    for (size_t i = 0; i < COUNT(cases); i++) {
        seob6_waveform *w = solved(cases[i]);
        const double start = get(w, SEOB6_START_TIME), end = get(w, SEOB6_END_TIME), delta_f = 0.93 / (end - start);
        uint32_t warnings = 1;
        const size_t n = transform(w, delta_f, 3 / get(w, SEOB6_MAX_STEP), spectra, &warnings);
        CHECK(warnings == 0 && round_trip_error(w, n, delta_f, start, end) < 1e-4);
        /* Both ends come to zero. */
        sample_both(w, w, start, (end - start) / (N - 1));
        CHECK(plain[0][0] != 0 && tapered[0][0] == 0 && fabs(tapered[0][N - 1]) < 1e-10 * largest(plain[0], N));
        seob6_waveform_free(w);
    }
}

static void any_grid_is_served_without_aliasing(void) {
    /* The (4,4) mode rings at 2 kHz, above both tops. */
    seob6_waveform *w = solved(bound(12, 6, 0, 0, 40, 0.2, 0));
    const double delta_f = 0.3, tops[] = {972.8, 200};
    transform(w, delta_f, 9000, spectra, NULL);
    for (size_t i = 0; i < COUNT(tops); i++) {
        const size_t n = transform(w, delta_f, tops[i], coarse, NULL), high = 2 * (n - 100);
        CHECK(n == (i ? 667 : 3243));
        CHECK(deviation(spectra[0], coarse[0], 1, 2 * n) < 1e-5 && deviation(spectra[1] + high, coarse[1] + high, 1, 200) < 1e-3);
    }
    size_t n = 0;
    OK(seob6_fourier_length(0.1, 972.8, &n));
    CHECK(n == 9729);
    seob6_waveform_free(w);
}

static void a_coarse_grid_samples_the_whole_spectrum_and_is_flagged(void) {
    seob6_waveform *w = solved(bound(30, 20, 0, 0, 10, 0.2, 0));
    uint32_t fine = 1, warnings = 0;
    const size_t n = transform(w, 0.5, 512, coarse, &warnings);
    transform(w, 1.0 / 16, 512, spectra, &fine);
    CHECK(fine == 0 && warnings == SEOB6_WARN_SIGNAL_CUT);
    for (size_t k = 0; k < 2 * n; k++) plain[0][k] = spectra[0][16 * (k / 2) + k % 2];
    CHECK(deviation(plain[0], coarse[0], 1, 2 * n) < 1e-8);
    seob6_waveform_free(w);
}

static void a_segment_cuts_grids_lists_and_samples_alike(void) {
    seob6_params *params[][2] = {{bound(30, 20, 0, 0, 10, 0.4, 0), bound(30, 20, 0, 0, 10, 0.4, 0)},
                                 {generic(2, 0, 0, 300, 1.02, 1.3), generic(2, 0, 0, 300, 1.02, 1.3)}};
    const double durations[] = {1.3, 700}, f_max[] = {4096, 0.5};
    static double frequencies[MAX_BINS];
    for (size_t i = 0; i < COUNT(params); i++) {
        const double delta_f = 1 / durations[i];
        FAILS(seob6_params_set_segment_duration(params[i][1], -1), SEOB6_ERR_ARGUMENT, "segment_duration");
        OK(seob6_params_set_segment_duration(params[i][1], durations[i]));
        seob6_waveform *whole = solved(params[i][0]), *cut = solved(params[i][1]);
        uint32_t warnings = 1;
        const size_t n = transform(cut, delta_f, f_max[i], spectra, &warnings);
        CHECK(warnings == 0);
        for (size_t k = 0; k < n; k++) frequencies[k] = k * delta_f;
        OK(seob6_fourier_polarizations_at(fourier, cut, 1, 1, 0.3, 0.2, frequencies, n, coarse[0], coarse[1]));
        CHECK(deviation(spectra[0], coarse[0], 1, 2 * n) < 1e-8 && deviation(spectra[1], coarse[1], 1, 2 * n) < 1e-8);
        const double last = fmin(get(cut, SEOB6_END_TIME), 0.5 * durations[i]);
        CHECK(round_trip_error(cut, n, delta_f, last - durations[i], last) < 1e-4);
        CHECK(fabs(get(cut, SEOB6_TAPER_START_TIME) - last + durations[i]) < 1e-9);
        transform(whole, delta_f, f_max[i], coarse, &warnings);
        CHECK(warnings == SEOB6_WARN_SIGNAL_CUT);
        seob6_waveform_free(whole), seob6_waveform_free(cut);
    }
}

/* Face-on, h+ - i hx is the (2,2) mode times its harmonic. */
static void a_tapered_mode_has_the_taper_of_the_polarizations(void) {
    seob6_params *params = generic(2, 0, 0, 300, 1.02, 1.3);
    OK(seob6_params_set_modes(params, 1, (const int32_t *)MODES));
    seob6_waveform *w = solved(params);
    const double start = get(w, SEOB6_START_TIME), dt = (get(w, SEOB6_END_TIME) - start) / N;
    OK(seob6_waveform_tapered_polarizations(w, 1, 0, M_PI / 2, 0, start, dt, N, tapered[0], tapered[1]));
    OK(seob6_waveform_tapered_mode(w, 2, 2, 1, start, dt, N, spectra[0]));
    for (size_t k = 0; k < N; k++) plain[0][k] = spectra[0][2 * k], plain[1][k] = -spectra[0][2 * k + 1];
    for (int k = 0; k < 2; k++) CHECK(deviation(tapered[k], plain[k], sqrt(5 / (4 * M_PI)), N) < 1e-12);
    seob6_waveform_free(w);
}

static void the_automatic_grid_just_holds_the_signal(void) {
    seob6_params *cases[] = {bound(30, 20, 0, 0, 10, 0.2, 0), generic(2, 0, 0, 300, 1.02, 1.3)};
    for (size_t i = 0; i < COUNT(cases); i++) {
        seob6_waveform *w = solved(cases[i]);
        const double delta_f = get(w, SEOB6_AUTOMATIC_DELTA_F), f_max = get(w, SEOB6_AUTOMATIC_F_MAX);
        uint32_t whole = 1, halved = 0;
        int exponent;
        CHECK(frexp(delta_f, &exponent) == 0.5 && frexp(f_max, &exponent) == 0.5);
        transform(w, delta_f, f_max, spectra, &whole);
        transform(w, 2 * delta_f, f_max, spectra, &halved);
        CHECK(whole == 0 && halved == SEOB6_WARN_SIGNAL_CUT);
        OK(seob6_waveform_check_step(w, 0.5 / f_max, 4));
        FAILS(seob6_waveform_check_step(w, 1 / f_max, 4), SEOB6_ERR_ARGUMENT, "Nyquist");
        seob6_waveform_free(w);
    }
}

static void lists_and_modes_equal_the_grid(void) {
    seob6_params *params = bound(30, 20, 0.3, 0, 15, 0.3, 0);
    const int32_t only_22[] = {2, 2};
    OK(seob6_params_set_modes(params, 1, only_22));
    OK(seob6_params_set_time_before_peak(params, 3));
    seob6_waveform *w = solved(params);
    CHECK(fabs(get(w, SEOB6_START_TIME) + 3) < 1e-12 && get(w, SEOB6_REFERENCE_TIME) > -3);

    /* Face-on at this phase, h+ - i hx = sqrt(5/4pi) H22. */
    enum { BINS = 1025, LISTED = 4 };
    const double listed[LISTED] = {200, 17.25, 200, 0}, opposite[LISTED] = {-200, -17.25, -200, -0.0};
    double plus[2 * LISTED], cross[2 * LISTED], mode[2 * LISTED];
    uint32_t warnings = 1;
    OK(seob6_fourier_polarizations(fourier, w, 1, 0, M_PI / 2, 0, 0.25, BINS, spectra[0], spectra[1], NULL));
    OK(seob6_fourier_polarizations_at(fourier, w, 1, 0, M_PI / 2, 0, listed, LISTED, plus, cross));
    OK(seob6_fourier_mode(fourier, w, 2, 2, 1, 0.25, 2 * BINS - 1, coarse[0], &warnings));
    OK(seob6_fourier_mode_at(fourier, w, 2, 2, 1, opposite, LISTED, mode));
    CHECK(warnings == 0);
    for (int i = 0; i < LISTED; i++) {
        const int bin = (int)(4 * listed[i]);
        const double strain[2] = {plus[2 * i] - cross[2 * i + 1], -plus[2 * i + 1] - cross[2 * i]};
        CHECK(deviation(plus + 2 * i, spectra[0] + 2 * bin, 1, 2) < 1e-8 && deviation(cross + 2 * i, spectra[1] + 2 * bin, 1, 2) < 1e-8);
        CHECK(deviation(mode + 2 * i, coarse[0] + 2 * (BINS - 1 - bin), 1, 2) < 1e-8);
        CHECK(deviation(strain, mode + 2 * i, sqrt(5 / (4 * M_PI)), 2) < 1e-8);
    }
    OK(seob6_fourier_mode(fourier, w, 2, 2, 1, 0.5, 3, coarse[0], &warnings));
    CHECK(warnings == SEOB6_WARN_SIGNAL_CUT);

    const double kept = plus[0];
    FAILS(seob6_fourier_polarizations_at(fourier, w, 1, 0, 0, 0, opposite, LISTED, plus, cross), SEOB6_ERR_ARGUMENT, "frequencies[0] = -200");
    FAILS(seob6_fourier_polarizations_at(fourier, w, 1, 0, 0, 0, plus + 7, 1, plus + 6, cross), SEOB6_ERR_ARGUMENT, "overlap");
    FAILS(seob6_fourier_mode_at(fourier, w, 2, 2, 1, NULL, LISTED, plus), SEOB6_ERR_ARGUMENT, "frequencies");
    CHECK(plus[0] == kept);
    OK(seob6_fourier_polarizations_at(fourier, w, 1, 0, 0, 0, NULL, 0, NULL, NULL));
    seob6_waveform_free(w);
}

int main(void) {
    fourier = seob6_fourier_new();
    the_taper_never_moves_the_initial_state();
    the_inverse_transform_is_the_tapered_signal();
    any_grid_is_served_without_aliasing();
    a_coarse_grid_samples_the_whole_spectrum_and_is_flagged();
    a_segment_cuts_grids_lists_and_samples_alike();
    a_tapered_mode_has_the_taper_of_the_polarizations();
    the_automatic_grid_just_holds_the_signal();
    lists_and_modes_equal_the_grid();
    seob6_fourier_free(fourier);
    return passed();
}
