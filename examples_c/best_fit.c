/* The eccentric binary that best fits one detector's strain, seen face-on and with equal spins.
 *
 *     best_fit STRAIN NOISE TIME DURATION LIGHTEST HEAVIEST
 *
 * STRAIN has rows of time and strain, and NOISE of frequency and amplitude spectral density. The merger is within 0.1 s of
 * TIME, in a segment of DURATION seconds that ends 2 s later. The last two bound the chirp mass, in solar masses. */
#include "columns.h"
#include "example.h"
#include <complex.h>

#define PI 3.14159265358979323846
#define F_MIN 20.0
#define AFTER_MERGER 2.0
#define RAMP 1.0
#define TIME_RANGE 0.1
#define EVERYTHING (SEOB6_OVER_DISTANCE | SEOB6_OVER_TIME | SEOB6_OVER_PHASE)

enum { CHIRP_MASS, MASS_RATIO, SPIN, ECCENTRICITY, ANOMALY, PARAMETERS, POPULATION = 40, GENERATIONS = 120 };

typedef struct {
    double low[PARAMETERS], high[PARAMETERS];
    seob6_network *network;
    seob6_overlaps *overlaps;
    seob6_params *params;
    seob6_waveform *waveform;
    seob6_placement placement;
} search;

/* In place, for a power of two. A real program has a library for this. */
static void fft(double complex *values, size_t n) {
    for (size_t i = 1, j = 0; i < n; i++) {
        for (size_t bit = n / 2; !((j ^= bit) & bit); bit /= 2) continue;
        const double complex other = values[j];
        if (i < j) values[j] = values[i], values[i] = other;
    }
    for (size_t half = 1; half < n; half *= 2)
        for (size_t k = 0; k < half; k++) {
            const double complex turn = cexp(-I * PI * (double)k / (double)half);
            for (size_t i = k; i < n; i += 2 * half) {
                const double complex odd = turn * values[i + half];
                values[i + half] = values[i] - odd, values[i] += odd;
            }
        }
}

static void add_detector(seob6_network *network, const char *strain_path, const char *noise_path, double start, double duration) {
    const columns strain = read_columns(strain_path), noise = read_columns(noise_path);
    const double dt = (strain.x[strain.rows - 1] - strain.x[0]) / (double)(strain.rows - 1);
    for (size_t row = 0; row < strain.rows; row++)
        if (fabs(strain.x[row] - strain.x[0] - dt * (double)row) > 0.1 * dt)
            refuse(strain_path, 0, "the times must be evenly spaced; fill the gaps, or write more digits");
    const double first = round((start - strain.x[0]) / dt), samples = round(duration / dt);
    if (!(first >= 0 && samples >= 2 && first + samples <= (double)strain.rows))
        refuse(strain_path, 0, "the times must cover the segment; check TIME and DURATION");
    const size_t n = (size_t)samples, bins = n / 2;
    if (n & (n - 1)) refuse(strain_path, 0, "the segment must have a power of two of samples; change DURATION");

    double complex *spectrum = malloc(n * sizeof *spectrum);
    double *psd = malloc(bins * sizeof *psd);
    if (!spectrum || !psd) refuse(strain_path, 0, "the segment does not fit into memory");
    for (size_t i = 0; i < n; i++) {
        /* So smooth a ramp keeps the far louder noise below the band out of it. */
        const double from_end = dt * (double)(i < n - i ? i : n - i), ramp = sin(0.5 * PI * fmin(from_end / RAMP, 1));
        spectrum[i] = dt * pow(ramp, 4) * strain.y[(size_t)first + i];
    }
    fft(spectrum, n);
    for (size_t k = 0, row = 0; k < bins; k++) {
        const double f = (double)k / (samples * dt);
        while (row + 2 < noise.rows && noise.x[row + 1] < f) row++;
        const double share = (f - noise.x[row]) / (noise.x[row + 1] - noise.x[row]);
        const double asd = noise.y[row] + share * (noise.y[row + 1] - noise.y[row]);
        psd[k] = share < 0 || share > 1 ? INFINITY : asd * asd;
        if (f >= F_MIN && isfinite(psd[k]) && asd < 1e-32)
            refuse(noise_path, 0, "its values are too small for an amplitude spectral density; take the root of a power");
    }
    check(seob6_network_add(network, strain.x[(size_t)first], 1 / (samples * dt), (double *)spectrum, bins, psd, bins, F_MIN, 1024));
    free(spectrum), free(psd), free(strain.x), free(strain.y), free(noise.x), free(noise.y);
}

/* Marginalised over the distance, the time and the phase, which so need no search. */
static double log_likelihood(search *s, const double *point) {
    const double q = point[MASS_RATIO], mass = point[CHIRP_MASS] * SEOB6_MSUN_SI * pow(1 + q, 0.2) / pow(q, 0.6);
    check(seob6_params_set_binary(s->params, mass, mass * q, point[SPIN], point[SPIN]));
    check(seob6_params_set_bound_orbit(s->params, F_MIN, point[ECCENTRICITY], point[ANOMALY], SEOB6_ANOMALY_RELATIVISTIC));
    const seob6_status status = seob6_waveform_solve(s->waveform, s->params);
    if (status == SEOB6_ERR_DOMAIN) return -INFINITY;
    check(status);
    double value = 0;
    check(seob6_overlaps_marginalize(s->overlaps, s->network, s->waveform, &s->placement, EVERYTHING, &value));
    return value;
}

static double uniform(double low, double high) { return low + (high - low) * rand() / (RAND_MAX + 1.0); }

/* Differential evolution (Storn and Price 1997). It leaves the best point in `best`, and its signal solved. */
static void maximise(search *s, double *best) {
    double points[POPULATION][PARAMETERS], values[POPULATION], highest = -INFINITY;
    for (int generation = 0; generation < GENERATIONS; generation++)
        for (int i = 0; i < POPULATION; i++) {
            const double *base = points[rand() % POPULATION], *a = points[rand() % POPULATION], *b = points[rand() % POPULATION];
            double trial[PARAMETERS], stride = uniform(0.3, 0.9);
            for (int k = 0; k < PARAMETERS; k++) {
                trial[k] = generation == 0 ? NAN : base[k] + stride * (a[k] - b[k]) + (generation > 30) * 0.3 * (best[k] - base[k]);
                if (k == ANOMALY) trial[k] = fmod(trial[k] + 4 * PI, 2 * PI);
                if (!(trial[k] >= s->low[k] && trial[k] <= s->high[k])) trial[k] = uniform(s->low[k], s->high[k]);
            }
            const double value = log_likelihood(s, trial);
            if (generation == 0 || value > values[i]) values[i] = value, memcpy(points[i], trial, sizeof trial);
            if (value > highest) highest = value, memcpy(best, trial, sizeof trial);
        }
    if (isinf(highest)) refuse("the search", 0, "the model refused every point; lower the chirp masses");
    log_likelihood(s, best);
}

static double number(const char *text) {
    char *end;
    const double value = strtod(text, &end);
    if (end == text || *end || !isfinite(value)) refuse(text, 0, "it must be a number");
    return value;
}

int main(int argc, char **argv) {
    if (argc != 7) refuse("usage", 0, "best_fit STRAIN NOISE TIME DURATION LIGHTEST HEAVIEST");
    const double time = number(argv[3]), duration = number(argv[4]), one = 1, zero = 0;
    if (duration < AFTER_MERGER + 2 * RAMP) refuse(argv[4], 0, "DURATION must be 4 s or more");
    const seob6_response overhead = {1, NULL, &one, &zero, &zero};
    search s = {.low = {number(argv[5]), 0.25, -0.8, 0, 0}, .high = {number(argv[6]), 1, 0.8, 0.5, 2 * PI},
                .network = seob6_network_new(), .overlaps = seob6_overlaps_new(), .params = seob6_params_new(),
                .waveform = seob6_waveform_new(), .placement = {.responses = &overhead, .n_responses = 1}};
    if (!(0 < s.low[CHIRP_MASS] && s.low[CHIRP_MASS] <= s.high[CHIRP_MASS])) refuse(argv[5], 0, "LIGHTEST must be from 0 to HEAVIEST");

    add_detector(s.network, argv[1], argv[2], time + AFTER_MERGER - duration, duration);
    const double distances[] = {1 * MPC, 20000 * MPC}, times[] = {time - TIME_RANGE, time + TIME_RANGE}, flat[] = {1, 1};
    check(seob6_network_set_prior(s.network, SEOB6_OVER_DISTANCE, distances, flat, 2));
    check(seob6_network_set_prior(s.network, SEOB6_OVER_TIME, times, flat, 2));
    /* The signal fills the segment from the end of the window's ramp on. */
    check(seob6_params_set_minimum_frequency(s.params, F_MIN));
    check(seob6_params_set_segment_duration(s.params, duration - RAMP));
    check(seob6_params_set_segment_start(s.params, AFTER_MERGER + RAMP - duration));

    double best[PARAMETERS] = {0};
    maximise(&s, best);

    /* The best of some draws stands for the peak in the distance, the time and the phase. */
    seob6_placement peak = s.placement;
    double highest = -INFINITY;
    for (int i = 0; i < 200; i++) {
        const double uniforms[] = {uniform(0, 1), uniform(0, 1), uniform(0, 1)};
        seob6_draw draw;
        seob6_evaluation found;
        check(seob6_overlaps_draw(s.overlaps, s.network, s.waveform, &s.placement, EVERYTHING, uniforms, &draw));
        s.placement.view.distance = draw.distance, s.placement.time = draw.time, s.placement.view.phi_ref = draw.phi_ref;
        check(seob6_overlaps_evaluate(s.overlaps, s.network, s.waveform, &s.placement, &found));
        if (found.log_likelihood_ratio > highest) highest = found.log_likelihood_ratio, peak = s.placement;
    }
    printf("chirp mass %.2f\nmass ratio %.2f\nspins %.2f\n", best[CHIRP_MASS], best[MASS_RATIO], best[SPIN]);
    printf("eccentricity at %g Hz %.3f\nanomaly %.2f\n", F_MIN, best[ECCENTRICITY], best[ANOMALY]);
    printf("effective distance in Mpc %.0f\npeak time %.4f\nSNR %.2f\n", peak.view.distance / MPC, peak.time, sqrt(2 * fmax(highest, 0)));

    seob6_waveform_free(s.waveform), seob6_params_free(s.params), seob6_overlaps_free(s.overlaps), seob6_network_free(s.network);
    return 0;
}
