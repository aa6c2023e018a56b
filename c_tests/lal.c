/* Against the real LALSimulation: every route equals the direct call, and the conventions are those of LAL's models. */
#define _GNU_SOURCE
#include "check.h"
#include <fenv.h>
#include "lal_functions.h"

#define SOURCE(e) 20 * MSUN, 30 * MSUN, 0, 0, 0.4, 0, 0, -0.2, 300 * MPC, 1.0, 0.3, 0.2, e, 1.5
#define VIEW 300 * MPC, 1.0, 0.3, 0.2
static const double DT = 1.0 / 4096, DF = 0.3;
static REAL8TimeSeries *hp, *hc;
static COMPLEX16FrequencySeries *fp, *fc;
static double expected[2][1 << 17];

static seob6_params *source(void) { return bound(20, 30, 0.4, -0.2, 15, 0.05, 1.5); }

/* What a spectrum or a conditioned series is made of. */
static seob6_params *complete(seob6_params *params) { return OK(seob6_params_set_minimum_frequency(params, 15)), params; }

static LALDict *dictionary(void) {
    const char *keys[] = {"mass1", "mass2", "spin1z", "spin2z", "distance", "inclination", "phi_ref", "longAscNodes", "eccentricity", "meanPerAno", "f22_start", "deltaT", "deltaF", "f_max"};
    const double values[] = {20 * MSUN, 30 * MSUN, 0.4, -0.2, VIEW, 0.05, 1.5, 15, DT, DF, 972.8};
    LALDict *dict = XLALCreateDict();
    for (size_t i = 0; i < COUNT(keys); i++) XLALDictInsertREAL8Value(dict, keys[i], values[i]);
    return dict;
}

static LALDict *with(LALDict *dict, const char *key, double value) { return XLALDictInsertREAL8Value(dict, key, value), dict; }
static LALDict *with_int(LALDict *dict, const char *key, int value) { return XLALDictInsertINT4Value(dict, key, value), dict; }

static LALDict *with_word(LALDict *dict, const char *key, const char *word) { return XLALDictInsertStringValue(dict, key, word), dict; }

static LALDict *with_array(LALDict *dict, LALValue *array) {
    XLALSimInspiralWaveformParamsInsertModeArray(dict, array);
    XLALDestroyValue(array);
    return dict;
}

static LALDict *with_modes(LALDict *dict, int l, int m) {
    return with_array(dict, XLALSimInspiralModeArrayActivateMode(XLALSimInspiralModeArrayActivateMode(XLALSimInspiralCreateModeArray(), 2, 2), l, m));
}

static LALDict *with_degree(LALDict *dict, unsigned l) {
    return with_array(dict, XLALSimInspiralModeArrayActivateAllModesAtL(XLALSimInspiralCreateModeArray(), l));
}

/* Each of these three compares LAL's output with the direct call for `params`, and frees both. */
static void equals_in_time(seob6_params *params, int conditioned, double stretch) {
    seob6_waveform *w = solved(params);
    const double t0 = get(w, SEOB6_START_TIME);
    size_t n = 0;
    seob6_fourier *fourier = seob6_fourier_new();
    OK((conditioned ? seob6_fourier_series_length : seob6_waveform_length)(w, DT, &n));
    CHECK(hp->data->length == n && n <= COUNT(expected[0]) && hp->deltaT == DT && fabs(XLALGPSGetREAL8(&hc->epoch) - t0) < 1e-9);
    OK(conditioned ? seob6_fourier_series(fourier, w, stretch * VIEW, DT, n, expected[0], expected[1])
                   : seob6_waveform_polarizations(w, stretch * VIEW, t0, DT, n, expected[0], expected[1]));
    seob6_fourier_free(fourier);
    CHECK(deviation(expected[0], hp->data->data, 1, n) < 1e-12 && deviation(expected[1], hc->data->data, 1, n) < 1e-12);
    XLALDestroyREAL8TimeSeries(hp), XLALDestroyREAL8TimeSeries(hc), hp = hc = NULL;
    seob6_waveform_free(w);
}

static void equals_in_frequency(seob6_params *params, double delta_f, size_t n) {
    seob6_waveform *w = solved(params);
    seob6_fourier *fourier = seob6_fourier_new();
    CHECK(fp->data->length == n && fp->deltaF == delta_f && fp->f0 == 0 && fabs(XLALGPSGetREAL8(&fp->epoch) + 1 / delta_f) < 1e-9);
    OK(seob6_fourier_polarizations(fourier, w, VIEW, delta_f, n, expected[0], expected[1], NULL));
    CHECK(deviation(expected[0], fp->data->data, 1, 2 * n) < 1e-12 && deviation(expected[1], fc->data->data, 1, 2 * n) < 1e-12);
    XLALDestroyCOMPLEX16FrequencySeries(fp), XLALDestroyCOMPLEX16FrequencySeries(fc), fp = fc = NULL;
    seob6_fourier_free(fourier);
    seob6_waveform_free(w);
}

static void equals_in_modes(SphHarmTimeSeries *modes, seob6_params *params, int count) {
    seob6_waveform *w = solved(params);
    for (const SphHarmTimeSeries *item = modes; item; item = item->next, count--) {
        const size_t n = item->mode->data->length;
        OK(seob6_waveform_mode(w, item->l, item->m, 300 * MPC, get(w, SEOB6_START_TIME), DT, n, expected[0]));
        CHECK(deviation(expected[0], item->mode->data->data, 1, 2 * n) < 1e-12);
    }
    CHECK(count == 0);
    XLALDestroySphHarmTimeSeries(modes);
    seob6_waveform_free(w);
}

/* Makes a generator for the dictionary, asks it for time series, and frees both; returns LAL's errno. */
static int generate(LALDict *dict) {
    LALSimInspiralGenerator *generator = XLALCreateSimInspiralGenerator(seob6_lal_generator(), dict);
    const int status = XLALSimInspiralGenerateTDWaveform(&hp, &hc, dict, generator), code = XLALGetBaseErrno();
    CHECK((status == 0) == (code == 0) && (status == 0) == (hp != NULL));
    XLALClearErrno();
    XLALDestroySimInspiralGenerator(generator);
    XLALDestroyDict(dict);
    return code;
}

static void through_a_generator(void) {
    LALDict *dict = dictionary(), *conditioned = with_int(XLALCreateDict(), "condition", 1);
    LALSimInspiralGenerator *generator = XLALCreateSimInspiralGenerator(seob6_lal_generator(), conditioned);
    SphHarmTimeSeries *modes = NULL;
    CHECK(strcmp(XLALSimInspiralGeneratorName(generator), "SEOBNRv6EHM") == 0);
    CHECK(XLALSimInspiralGenerateTDWaveform(&hp, &hc, dict, generator) == 0);
    equals_in_time(complete(source()), 1, 1);
    CHECK(XLALSimInspiralGenerateFDWaveform(&fp, &fc, dict, generator) == 0);
    equals_in_frequency(complete(source()), DF, 3243);
    CHECK(XLALSimInspiralGenerateFDWaveform(&fp, &fc, with(with(dict, "deltaF", 0), "f_max", 0), generator) == 0);
    equals_in_frequency(complete(source()), 1.0 / 16, 16385);
    CHECK(XLALSimInspiralGenerateTDModes(&modes, dict, generator) == 0);
    equals_in_modes(modes, source(), 12), modes = NULL;
    CHECK(XLALSimInspiralGenerateTDModes(&modes, with_modes(dict, 4, 3), generator) == 0);
    equals_in_modes(modes, source(), 4);
    XLALDestroySimInspiralGenerator(generator);
    XLALDestroyDict(conditioned);
    XLALDestroyDict(dict);
}

static void under_traps_and_another_rounding(void) {
    LALDict *dict = dictionary();
    const int traps = FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW;
    feenableexcept(traps), fesetround(FE_UPWARD);
    const int enabled = fegetexcept(), code = generate(dict);
    CHECK(code == 0 && fegetexcept() == enabled && fegetround() == FE_UPWARD && fesetenv(FE_DFL_ENV) == 0);
    equals_in_time(source(), 0, 1);
}

static void every_key_is_honoured(void) {
    const int32_t two_modes[] = {2, 2, 3, 3};
    seob6_params *p;
    CHECK(generate(with(with_int(dictionary(), "lmax_nyquist", 4), "f22_ref", 15)) == 0);
    equals_in_time(source(), 0, 1);
    CHECK(generate(with_modes(dictionary(), 3, 3)) == 0);
    OK(seob6_params_set_modes(p = source(), 2, two_modes));
    equals_in_time(p, 0, 1);
    CHECK(generate(with_int(dictionary(), "lmax", 2)) == 0);
    OK(seob6_params_set_modes(p = source(), 2, (const int32_t *)MODES));
    equals_in_time(p, 0, 1);
    CHECK(generate(with(dictionary(), "f22_ref", 20)) == 0);
    OK(seob6_params_set_reference_frequency(p = source(), 20));
    equals_in_time(p, 0, 1);
    CHECK(generate(with(dictionary(), "t_backwards", 1000)) == 0);
    OK(seob6_params_set_backward_time(p = source(), 1000 * (20 * MSUN + 30 * MSUN) / MSUN * SEOB6_MTSUN_SI));
    equals_in_time(p, 0, 1);
    CHECK(generate(with(with_int(dictionary(), "condition", 2), "redshift", 1)) == 0);
    equals_in_time(complete(bound(40, 60, 0.4, -0.2, 15, 0.05, 1.5)), 1, 2);

    CHECK(generate(with_word(dictionary(), "radial_anomaly_type", "mean_anomaly")) == 0);
    OK(seob6_params_set_bound_orbit(p = source(), 15, 0.05, 1.5, SEOB6_ANOMALY_MEAN));
    equals_in_time(p, 0, 1);
    CHECK(generate(with(with(with(with(dictionary(), "eccentricity", 0), "separation", 200), "energy", 1.01), "angular_momentum", 1.4)) == 0);
    OK(seob6_params_set_generic_orbit(p = source(), 200, 1.01, 1.4, SEOB6_INWARD));
    equals_in_time(p, 0, 1);
}

static void a_whole_degree_means_the_models_modes(void) {
    seob6_params *p;
    for (unsigned l = 2; l <= 4; l++) {
        CHECK(generate(with_degree(dictionary(), l)) == 0);
        OK(seob6_params_set_modes(p = source(), 2, MODES[2 * (l - 2)]));
        equals_in_time(p, 0, 1);
    }
    CHECK(generate(with_array(dictionary(), XLALSimInspiralModeArrayActivateAllModes(XLALSimInspiralCreateModeArray()))) == 0);
    equals_in_time(source(), 0, 1);
    FAILS(generate(with_degree(dictionary(), 5)), XLAL_EINVAL, "(5,-5)");
    FAILS(generate(with_modes(dictionary(), 2, 0)), XLAL_EINVAL, "(2,0)");
}

static void refusals_have_lals_codes_and_our_message(void) {
    FAILS(generate(with(dictionary(), "spin1x", 0.95)), XLAL_EINVAL, "|chi1|");
    FAILS(generate(with(dictionary(), "lambda2", 100)), XLAL_EINVAL, "lambda2");
    FAILS(generate(with(dictionary(), "dchi2", 0.1)), XLAL_EINVAL, "dchi2");
    FAILS(generate(with_int(dictionary(), "liv", 1)), XLAL_EINVAL, "liv");
    FAILS(generate(with_int(dictionary(), "modes", 1)), XLAL_EINVAL, "modes");
    FAILS(generate(with_word(dictionary(), "numreldata", "file.h5")), XLAL_EINVAL, "numreldata");
    FAILS(generate(with(dictionary(), "time_befor_peak", 2)), XLAL_EINVAL, "did you mean time_before_peak");
    FAILS(generate(with(dictionary(), "damp21", 0.1)), XLAL_EINVAL, "damp21");
    FAILS(generate(with(with(dictionary(), "eccentricity", 0), "energy", 1.01)), XLAL_EINVAL, "separation");
    FAILS(generate(with(dictionary(), "distance", 0)), XLAL_EINVAL, "distance");
    FAILS(generate(with_modes(dictionary(), 5, 5)), XLAL_EINVAL, "(5,5)");
    FAILS(generate(XLALCreateDict()), XLAL_EINVAL, "mass1");
    FAILS(generate(with(dictionary(), "f22_start", 300)), XLAL_EDOM, "lower the start");
    FAILS(generate(with(with_int(dictionary(), "lmax_nyquist", 4), "deltaT", 1e-3)), XLAL_EDOM, "(4,4)");
}

static void by_number(int32_t approximant) {
    LALDict *dict = with(with(XLALCreateDict(), "eccentricity", 0.05), "meanPerAno", 1.5);
    CHECK(XLALSimInspiralChooseTDWaveform(&hp, &hc, SOURCE(0.05), DT, 15, 0, NULL, approximant) == 0);
    equals_in_time(source(), 0, 1);
    CHECK(XLALSimInspiralTD(&hp, &hc, SOURCE(0.05), DT, 15, 0, NULL, approximant) == 0);
    equals_in_time(complete(source()), 1, 1);
    CHECK(XLALSimInspiralChooseFDWaveform(&fp, &fc, SOURCE(0.05), DF, 15, 972.8, 0, NULL, approximant) == 0);
    equals_in_frequency(complete(source()), DF, 3243);
    CHECK(XLALSimInspiralFD(&fp, &fc, SOURCE(0.05), 0.25, 15, 1024, 15, NULL, approximant) == 0);
    equals_in_frequency(complete(source()), 0.25, 4097);
    equals_in_modes(XLALSimInspiralChooseTDModes(0, DT, 20 * MSUN, 30 * MSUN, 0, 0, 0.4, 0, 0, -0.2, 15, 0, 300 * MPC, dict, 3, approximant), source(), 8);

    /* Injections pass a literal 0 for the orbit, and have it in the dictionary. */
#define CIRCULAR 20 * MSUN, 30 * MSUN, 0, 0, 0.4, 0, 0, -0.2, VIEW, 0, 0
    CHECK(XLALSimInspiralChooseTDWaveform(&hp, &hc, CIRCULAR, DT, 15, 0, dict, approximant) == 0);
    equals_in_time(source(), 0, 1);
    CHECK(XLALSimInspiralTD(&hp, &hc, CIRCULAR, DT, 15, 0, dict, approximant) == 0);
    equals_in_time(complete(source()), 1, 1);
    CHECK(XLALSimInspiralFD(&fp, &fc, CIRCULAR, 0.25, 15, 1024, 0, dict, approximant) == 0);
    equals_in_frequency(complete(source()), 0.25, 4097);
    CHECK(XLALSimInspiralChooseTDWaveform(&hp, &hc, CIRCULAR, DT, 15, 0, NULL, approximant) == 0);
    equals_in_time(bound(20, 30, 0.4, -0.2, 15, 0, 0), 0, 1);
    FAILS(XLALSimInspiralChooseTDWaveform(&hp, &hc, SOURCE(0.2), DT, 15, 0, dict, approximant), -1, "eccentricity = 0.05 and eccentricity = 0.2");
    XLALClearErrno();

    /* A generator takes each call's dictionary, whatever it was made with. */
    LALSimInspiralGenerator *generator = XLALCreateSimInspiralGenerator(seob6_lal_generator(), dict);
    LALDict *later = with(dictionary(), "eccentricity", 0);
    CHECK(XLALSimInspiralGenerateTDWaveform(&hp, &hc, later, generator) == 0);
    equals_in_time(bound(20, 30, 0.4, -0.2, 15, 0, 1.5), 0, 1);
    XLALDestroySimInspiralGenerator(generator);
    XLALDestroyDict(later), XLALDestroyDict(dict);
}

#define BINARY 20 * MSUN, 30 * MSUN, 0, 0, 0.4, 0, 0, -0.2

static void the_other_functions_give_the_same(int32_t approximant) {
    CHECK(XLALSimInspiralChooseWaveform(&hp, &hc, SOURCE(0.05), DT, 15, 0, NULL, approximant) == 0);
    equals_in_time(source(), 0, 1);
    CHECK(XLALSimInspiralTDFromTD(&hp, &hc, SOURCE(0.05), DT, 15, 0, NULL, approximant) == 0);
    equals_in_time(complete(source()), 1, 1);
    CHECK(XLALSimInspiralTDFromFD(&hp, &hc, SOURCE(0.05), DT, 15, 0, NULL, approximant) == 0);
    equals_in_time(complete(source()), 1, 1);
    LALDict *dict = with_word(dictionary(), "approximant", "SEOBNRv6EHM");
    CHECK(XLALSimInspiralInjectionTDWaveform(&hp, &hc, dict, DT) == 0);
    equals_in_time(complete(source()), 1, 1);
    LALSimInspiralGenerator *generator = XLALSimInspiralChooseGenerator(approximant, NULL);
    CHECK(XLALSimInspiralGeneratorAddConditioningForApproximant(generator, approximant) == 0);
    CHECK(XLALSimInspiralGenerateTDWaveform(&hp, &hc, dict, generator) == 0);
    equals_in_time(complete(source()), 1, 1);
    XLALDestroySimInspiralGenerator(generator);

    /* The cache has no argument for the orbit, and would take the second call for the first. */
    void *cache = XLALCreateSimInspiralWaveformCache();
    for (double e = 0.05; e < 0.2; e += 0.1) {
        with(dict, "eccentricity", e);
        CHECK(XLALSimInspiralChooseTDWaveformFromCache(&hp, &hc, 0.3, DT, BINARY, 15, 0, 300 * MPC, 1.0, dict, approximant, cache) == 0);
        equals_in_time(bound(20, 30, 0.4, -0.2, 15, e, 1.5), 0, 1);
        CHECK(XLALSimInspiralChooseFDWaveformFromCache(&fp, &fc, 0.3, DF, BINARY, 15, 972.8, 0, 300 * MPC, 1.0, dict, approximant, cache, NULL) == 0);
        equals_in_frequency(complete(bound(20, 30, 0.4, -0.2, 15, e, 1.5)), DF, 3243);
    }
    XLALDestroyDict(dict);

    double list[] = {40, 15, 300.5};
    Sequence frequencies = {3, list};
    seob6_waveform *w = solved(complete(source()));
    seob6_fourier *fourier = seob6_fourier_new();
    dict = with(with(with(XLALCreateDict(), "eccentricity", 0.05), "meanPerAno", 1.5), "longAscNodes", 0.2);
    OK(seob6_fourier_polarizations_at(fourier, w, VIEW, list, 3, expected[0], expected[1]));
    for (int cached = 0; cached < 2; cached++) {
        CHECK(0 == (cached ? XLALSimInspiralChooseFDWaveformFromCache(&fp, &fc, 0.3, 0, BINARY, 15, 0, 0, 300 * MPC, 1.0, dict, approximant, cache, &frequencies)
                           : XLALSimInspiralChooseFDWaveformSequence(&fp, &fc, 0.3, BINARY, 15, 300 * MPC, 1.0, dict, approximant, &frequencies)));
        CHECK(fp->data->length == 3 && deviation(expected[0], fp->data->data, 1, 6) < 1e-12 && deviation(expected[1], fc->data->data, 1, 6) < 1e-12);
        XLALDestroyCOMPLEX16FrequencySeries(fp), XLALDestroyCOMPLEX16FrequencySeries(fc), fp = fc = NULL;
    }
    FAILS(XLALSimInspiralChooseFDWaveformSequence(&fp, &fc, 0.3, BINARY, 0, 300 * MPC, 1.0, dict, approximant, &frequencies), -1, "f22_ref = 0");
    XLALClearErrno();
    XLALDestroySimInspiralWaveformCache(cache);
    seob6_waveform_free(w);

    seob6_params *params = complete(bound(20, 30, 0, 0, 15, 0.05, 1.5));
    OK(seob6_params_set_modes(params, 2, (const int32_t *)MODES));
    w = solved(params);
    SphHarmTimeSeries *modes = XLALSimInspiralModesTD(DT, 20 * MSUN, 30 * MSUN, 15, 0, MPC, dict, 2, approximant);
    int count = 0;
    for (const SphHarmTimeSeries *item = modes; item; item = item->next, count++) {
        OK(seob6_fourier_mode_series(fourier, w, item->l, item->m, MPC, DT, item->mode->data->length, expected[0]));
        CHECK(deviation(expected[0], item->mode->data->data, 1, 2 * item->mode->data->length) < 1e-12);
    }
    CHECK(count == 4);
    XLALDestroySphHarmTimeSeries(modes);
    seob6_waveform_free(w), seob6_fourier_free(fourier), XLALDestroyDict(dict);

    /* LAL sums these modes, at the azimuth 0, to the strain of its phase less the ascending node. */
    modes = XLALSimInspiralTDModesFromPolarizations(BINARY, 300 * MPC, 0.5, 0.2, 0.05, 1.5, DT, 15, 0, NULL, approximant);
    REAL8TimeSeries *summed[2] = {NULL, NULL};
    CHECK(XLALSimInspiralPolarizationsFromSphHarmTimeSeries(summed, summed + 1, modes, 1.0, 0) == 0);
    CHECK(XLALSimInspiralTD(&hp, &hc, BINARY, 300 * MPC, 1.0, 0.3, 0, 0.05, 1.5, DT, 15, 0, NULL, approximant) == 0);
    CHECK(deviation(hp->data->data, summed[0]->data->data, 1, hp->data->length) < 1e-6);
    XLALDestroyREAL8TimeSeries(hp), XLALDestroyREAL8TimeSeries(hc), hp = hc = NULL;
    XLALDestroyREAL8TimeSeries(summed[0]), XLALDestroyREAL8TimeSeries(summed[1]), summed[0] = summed[1] = NULL;
    /* Along the axis that is the strain with both angles, as for LAL's models. */
    CHECK(XLALSimInspiralPolarizationsFromSphHarmTimeSeries(summed, summed + 1, modes, 0, 0) == 0);
    CHECK(XLALSimInspiralTD(&hp, &hc, BINARY, 300 * MPC, 0, 0.5, 0.2, 0.05, 1.5, DT, 15, 0, NULL, approximant) == 0);
    CHECK(deviation(hc->data->data, summed[1]->data->data, 1, hc->data->length) < 1e-6);
    XLALDestroyREAL8TimeSeries(hp), XLALDestroyREAL8TimeSeries(hc), hp = hc = NULL;
    XLALDestroyREAL8TimeSeries(summed[0]), XLALDestroyREAL8TimeSeries(summed[1]), XLALDestroySphHarmTimeSeries(modes);
}

static seob6_params *tilted(void) {
    seob6_params *params = source();
    return OK(seob6_params_set_in_plane_spins(params, 0.3, -0.5, 0.6, 0.2)), params;
}

static void with_in_plane_spins(int32_t approximant) {
#define TILTED 20 * MSUN, 30 * MSUN, 0.3, -0.5, 0.4, 0.6, 0.2, -0.2
    LALDict *dict = with(with(XLALCreateDict(), "eccentricity", 0.05), "meanPerAno", 1.5);
    CHECK(generate(with(with(with(with(dictionary(), "spin1x", 0.3), "spin1y", -0.5), "spin2x", 0.6), "spin2y", 0.2)) == 0);
    equals_in_time(tilted(), 0, 1);
    CHECK(XLALSimInspiralTD(&hp, &hc, TILTED, VIEW, 0.05, 1.5, DT, 15, 0, NULL, approximant) == 0);
    equals_in_time(complete(tilted()), 1, 1);
    CHECK(XLALSimInspiralChooseFDWaveform(&fp, &fc, TILTED, VIEW, 0.05, 1.5, DF, 15, 972.8, 0, NULL, approximant) == 0);
    equals_in_frequency(complete(tilted()), DF, 3243);
    equals_in_modes(XLALSimInspiralChooseTDModes(0, DT, TILTED, 15, 0, 300 * MPC, dict, 4, approximant), tilted(), 21);
    XLALDestroyDict(dict);

    SphHarmTimeSeries *modes = XLALSimInspiralTDModesFromPolarizations(TILTED, MPC, 0.5, 0, 0.05, 1.5, DT, 15, 0, NULL, approximant);
    REAL8TimeSeries *summed[2] = {NULL, NULL};
    CHECK(XLALSimInspiralPolarizationsFromSphHarmTimeSeries(summed, summed + 1, modes, 1.0, 0) == 0);
    CHECK(XLALSimInspiralTD(&hp, &hc, TILTED, MPC, 1.0, 0.5, 0, 0.05, 1.5, DT, 15, 0, NULL, approximant) == 0);
    CHECK(deviation(hc->data->data, summed[1]->data->data, 1, hc->data->length) < 1e-6);
    XLALDestroyREAL8TimeSeries(hp), XLALDestroyREAL8TimeSeries(hc), hp = hc = NULL;
    XLALDestroyREAL8TimeSeries(summed[0]), XLALDestroyREAL8TimeSeries(summed[1]), XLALDestroySphHarmTimeSeries(modes);
}

static void with_keys_in_the_environment(int32_t approximant) {
    setenv("SEOB6_LAL_KEYS", "eccentricity=0.05, meanPerAno=1.5", 1);
    CHECK(XLALSimInspiralChooseTDWaveform(&hp, &hc, CIRCULAR, DT, 15, 0, NULL, approximant) == 0);
    equals_in_time(source(), 0, 1);
    CHECK(generate(with(dictionary(), "eccentricity", 0)) == 0);
    equals_in_time(source(), 0, 1);
    FAILS(generate(with(dictionary(), "eccentricity", 0.1)), XLAL_EINVAL, "SEOB6_LAL_KEYS");
    setenv("SEOB6_LAL_KEYS", "colour=red", 1);
    FAILS(generate(dictionary()), XLAL_EINVAL, "colour: there is no such key");
    FAILS(XLALSimInspiralGetApproximantFromString("SEOBNRv6EHM"), -1, "colour");
    XLALClearErrno();
    unsetenv("SEOB6_LAL_KEYS");
}

/* The first three cycles of both polarizations. The in-plane spins are in proportion to x. */
enum { EARLY = 1024 };
static void early_cycles(double *h, int approximant, double m1, double m2, double chi1, double chi2, double phi_ref, double x) {
    CHECK(XLALSimInspiralChooseTDWaveform(&hp, &hc, m1 * MSUN, m2 * MSUN, x, 0.8 * x, chi1, -0.5 * x, x, chi2, MPC, 1.0, phi_ref, 0, 0, 0, DT, 12, 12, NULL, approximant) == 0);
    memcpy(h, hp->data->data, EARLY * sizeof *h);
    memcpy(h + EARLY, hc->data->data, EARLY * sizeof *h);
    XLALDestroyREAL8TimeSeries(hp), XLALDestroyREAL8TimeSeries(hc), hp = hc = NULL;
}

/* Sample by sample, with nothing optimised. A wrong sign, azimuth or order of the bodies is shown to fail. */
static void the_signs_are_those_of_seobnrv4hm(int32_t ours) {
    const int theirs = XLALSimInspiralGetApproximantFromString("SEOBNRv4HM");
    double *own = expected[0], *peer = expected[1];
    const double masses[] = {40, 10}, spins[] = {0.3, -0.2};
    for (int i = 0; i < 2; i++) {
        early_cycles(peer, theirs, masses[i], masses[1 - i], spins[i], spins[1 - i], 0.7, 0);
        early_cycles(own, ours, masses[i], masses[1 - i], spins[i], spins[1 - i], 0.7, 0);
        printf("against SEOBNRv4HM: %.4f\n", deviation(peer, own, 1, 2 * EARLY));
        CHECK(deviation(peer, own, 1, 2 * EARLY) < 0.03 && deviation(peer, own, -1, 2 * EARLY) > 1);
        early_cycles(own, ours, masses[i], masses[1 - i], spins[i], spins[1 - i], -0.7, 0);
        CHECK(deviation(peer, own, 1, 2 * EARLY) > 0.2);
        early_cycles(own, ours, masses[1 - i], masses[i], spins[1 - i], spins[i], 0.7, 0);
        CHECK(deviation(peer, own, 1, 2 * EARLY) > 0.2);
    }
}

/* The same for the in-plane spins, which are shown to fail if they are negated. */
static void the_axes_are_those_of_seobnrv4phm(int32_t ours) {
    double *own = expected[0], *peer = expected[1];
    for (int m1 = 10; m1 <= 40; m1 += 30) {
        early_cycles(peer, XLALSimInspiralGetApproximantFromString("SEOBNRv4PHM"), m1, 50 - m1, 0.3, -0.2, 0.7, 0.6);
        early_cycles(own, ours, m1, 50 - m1, 0.3, -0.2, 0.7, 0.6);
        const double same = deviation(peer, own, 1, 2 * EARLY);
        early_cycles(own, ours, m1, 50 - m1, 0.3, -0.2, 0.7, -0.6);
        printf("against SEOBNRv4PHM: %.4f, and %.4f if negated\n", same, deviation(peer, own, 1, 2 * EARLY));
        CHECK(same < 0.03 && deviation(peer, own, 1, 2 * EARLY) > 0.1);
    }
}

int main(void) {
    through_a_generator();
    under_traps_and_another_rounding();
    every_key_is_honoured();
    a_whole_degree_means_the_models_modes();
    refusals_have_lals_codes_and_our_message();

    int32_t approximant = -1;
    OK(seob6_lal_register(NULL, &approximant));
    CHECK(approximant == XLALSimInspiralGetApproximantFromString("SEOBNRv6EHM"));
    by_number(approximant);
    the_other_functions_give_the_same(approximant);
    with_in_plane_spins(approximant);
    with_keys_in_the_environment(approximant);
    LALCheckMemoryLeaks();
    the_signs_are_those_of_seobnrv4hm(approximant);
    the_axes_are_those_of_seobnrv4phm(approximant);
    return passed();
}
