/* Every public function of LALSimulation that takes an approximant gives a finite result or an error for ours.
 * tests/interfaces/c_programs.rs runs this under valgrind, and checks it against the list of functions in each wheel. */
#include "check.h"
#include "lal_functions.h"
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

typedef struct {
    const char *name;
    double m1, m2, e, f_min, f_ref;
    /* A capture is set in the dictionary. With `silent`, only a mode that vanishes is chosen. */
    int capture, silent;
    /* Whether it is taken without its earlier passages. */
    int bare;
    /* LAL's code when a generator is given the standard conditioning: in time, and in frequency. */
    int in_time, in_frequency;
} Signal;

static const Signal SIGNALS[] = {
    {"circular, equal masses", 30, 30, 0, 20, 0, 0, 0, 0, 0, 0},
    {"short", 150, 100, 0, 12, 0, 0, 0, 0, 0, 0},
    {"a little eccentric", 36, 29, 0.2, 15, 0, 0, 0, 0, XLAL_EINVAL, XLAL_EINVAL},
    {"the same with a reference frequency", 36, 29, 0.2, 15, 15, 0, 0, 0, 0, 0},
    {"e = 0.7", 12, 10, 0.7, 5, 0, 0, 0, 1, XLAL_EINVAL, XLAL_EINVAL},
    {"e = 0.8 with a reference frequency", 12, 10, 0.8, 5, 5, 0, 0, 1, XLAL_EDOM, 0},
    {"a capture", 40, 30, 0, 3, 0, 1, 0, 1, XLAL_EDOM, 0},
    {"a capture from 0 Hz", 40, 30, 0, 0, 0, 1, 0, 1, XLAL_EINVAL, 0},
    {"all zero", 30, 30, 0, 20, 0, 0, 1, 1, XLAL_EDOM, 0},
};

static const double DT = 1.0 / 512, DF = 1, F_MAX = 256;
static const Signal *s;
static int32_t ours;
static LALDict *dict;
static REAL8TimeSeries *hp, *hc;
static COMPLEX16FrequencySeries *fp, *fc;
static SphHarmTimeSeries *modes;

#define MASSES s->m1 * MSUN, s->m2 * MSUN
#define BINARY MASSES, 0, 0, 0, 0, 0, 0
#define SOURCE BINARY, MPC, 1.0, 0.3, 0, s->e, 3.0

static LALDict *fresh(void) {
    const char *keys[] = {"mass1", "mass2", "spin1x", "spin1y", "spin1z", "spin2x", "spin2y", "spin2z", "eccentricity", "meanPerAno", "f22_start", "f22_ref", "distance", "inclination", "deltaT", "deltaF", "f_max", "separation", "energy", "angular_momentum"};
    const double values[] = {BINARY, s->e, 3.0, s->f_min, s->f_ref, MPC, 1.0, DT, DF, F_MAX, 100, 1.002, 1.0};
    XLALDestroyDict(dict);
    dict = XLALCreateDict();
    for (size_t i = 0; i < COUNT(keys) - (s->capture ? 0 : 3); i++) XLALDictInsertREAL8Value(dict, keys[i], values[i]);
    /* With their earlier passages, the short ones would suit LAL's taper, and the others take valgrind minutes. */
    if (s->bare) XLALDictInsertREAL8Value(dict, "time_before_peak", 0);
    else XLALDictInsertREAL8Value(dict, "segment_duration", 8);
    if (s->silent) {
        LALValue *array = XLALSimInspiralModeArrayActivateMode(XLALSimInspiralCreateModeArray(), 3, 3);
        XLALSimInspiralWaveformParamsInsertModeArray(dict, array);
        XLALDestroyValue(array);
    }
    return dict;
}

static double loudest(const Sequence *samples, size_t parts) { return largest(samples->data, parts * samples->length); }

/* Checks and frees whatever the last call gave. `code` is LAL's, or ANY_ERROR. */
enum { ANY_ERROR = -1 };
#define GIVES(code, failed) gives(code, (XLALClearErrno(), failed), #failed, __LINE__)
static void gives(int code, int failed, const char *call, int line) {
    const int found = XLALGetBaseErrno();
    if (failed != (code != 0) || (code > 0 && found != code)) {
        fprintf(stderr, "for the signal \"%s\", LAL's code is %d instead of %d\n", s->name, found, code);
        check_at(0, call, __FILE__, line);
    }
    double top = 0;
    if (hp) top += loudest(hp->data, 1) + loudest(hc->data, 1);
    if (fp) top += loudest(fp->data, 2) + loudest(fc->data, 2);
    for (const SphHarmTimeSeries *item = modes; item; item = item->next) top += loudest(item->mode->data, 2);
    check_at((top > 0) == (!failed && !s->silent), call, __FILE__, line);
    XLALDestroyREAL8TimeSeries(hp), XLALDestroyREAL8TimeSeries(hc), hp = hc = NULL;
    XLALDestroyCOMPLEX16FrequencySeries(fp), XLALDestroyCOMPLEX16FrequencySeries(fc), fp = fc = NULL;
    XLALDestroySphHarmTimeSeries(modes), modes = NULL;
}

static void those_that_only_pass_it_on(void) {
    GIVES(0, XLALSimInspiralChooseTDWaveform(&hp, &hc, SOURCE, DT, s->f_min, s->f_ref, fresh(), ours) != 0);
    GIVES(0, XLALSimInspiralTD(&hp, &hc, SOURCE, DT, s->f_min, s->f_ref, fresh(), ours) != 0);
    GIVES(0, XLALSimInspiralChooseWaveform(&hp, &hc, SOURCE, DT, s->f_min, s->f_ref, fresh(), ours) != 0);
    GIVES(0, XLALSimInspiralChooseFDWaveform(&fp, &fc, SOURCE, DF, s->f_min, F_MAX, s->f_ref, fresh(), ours) != 0);
    GIVES(0, XLALSimInspiralFD(&fp, &fc, SOURCE, DF, s->f_min, F_MAX, s->f_ref, fresh(), ours) != 0);
    GIVES(0, !(modes = XLALSimInspiralChooseTDModes(0, DT, BINARY, s->f_min, s->f_ref, MPC, fresh(), 4, ours)));
    GIVES(0, !(modes = XLALSimInspiralTDModesFromPolarizations(BINARY, MPC, 0.3, 0, s->e, 3.0, DT, s->f_min, s->f_ref, fresh(), ours)));
    GIVES(XLAL_EINVAL, !XLALSimInspiralChooseFDModes(BINARY, DF, s->f_min, F_MAX, s->f_ref, 0.3, MPC, 1.0, fresh(), ours));
    GIVES(ANY_ERROR, XLALSimInspiralPolarizationsFromChooseFDModes(&fp, &fc, SOURCE, DF, s->f_min, F_MAX, s->f_ref, fresh(), ours) != 0);
}

static void those_that_condition(void) {
    GIVES(0, !(modes = XLALSimInspiralModesTD(DT, MASSES, s->f_min, s->f_ref, MPC, fresh(), 4, ours)));
    GIVES(0, XLALSimInspiralTDFromTD(&hp, &hc, SOURCE, DT, s->f_min, s->f_ref, fresh(), ours) != 0);
    GIVES(0, XLALSimInspiralTDFromFD(&hp, &hc, SOURCE, DT, s->f_min, s->f_ref, fresh(), ours) != 0);

    /* Our own conditioning, LAL's ramp over the first peaks, and LAL's standard conditioning. */
    const int kinds[] = {ours, XLALSimInspiralGetApproximantFromString("SEOBNRv4PHM"), -1};
    for (size_t i = 0; i < COUNT(kinds); i++) {
        LALSimInspiralGenerator *generator = XLALSimInspiralChooseGenerator(ours, NULL);
        CHECK(0 == (i == 2 ? XLALSimInspiralGeneratorAddStandardConditioning(generator) : XLALSimInspiralGeneratorAddConditioningForApproximant(generator, kinds[i])));
        XLALDictInsertINT4Value(fresh(), "condition", 1);
        GIVES(i == 2 ? s->in_time : 0, XLALSimInspiralGenerateTDWaveform(&hp, &hc, dict, generator) != 0);
        GIVES(i > 0 ? s->in_frequency : 0, XLALSimInspiralGenerateFDWaveform(&fp, &fc, dict, generator) != 0);
        if (i == 2) GIVES(0, XLALSimInspiralGenerateTDModes(&modes, dict, generator) != 0);
        XLALDictInsertREAL8Value(dict, "f_max", 2);
        if (i > 0 && s->f_min > 0) GIVES(XLAL_EINVAL, XLALSimInspiralGenerateFDWaveform(&fp, &fc, dict, generator) != 0);
        if (i > 0) GIVES(XLAL_EINVAL, XLALSimInspiralGeneratorAddConditioningForApproximant(generator, ours) != 0);
        XLALDestroySimInspiralGenerator(generator);
    }
}

static void the_caches_and_injections(void) {
    void *cache = XLALCreateSimInspiralWaveformCache();
    double values[] = {20, 30};
    Sequence frequencies = {2, values};
    GIVES(0, XLALSimInspiralChooseFDWaveformSequence(&fp, &fc, 0.3, BINARY, s->f_min, MPC, 1.0, fresh(), ours, &frequencies) != 0);
    GIVES(0, XLALSimInspiralChooseTDWaveformFromCache(&hp, &hc, 0.3, DT, BINARY, s->f_min, s->f_ref, MPC, 1.0, fresh(), ours, cache) != 0);
    GIVES(0, XLALSimInspiralChooseFDWaveformFromCache(&fp, &fc, 0.3, DF, BINARY, s->f_min, F_MAX, s->f_ref, MPC, 1.0, fresh(), ours, cache, NULL) != 0);
    XLALDestroySimInspiralWaveformCache(cache);

    XLALDictInsertStringValue(fresh(), "approximant", "SEOBNRv6EHM");
    GIVES(0, XLALSimInspiralInjectionTDWaveform(&hp, &hc, dict, DT) != 0);
}

/* These have a list of LAL's own models. */
static void those_that_know_only_other_models(void) {
    double mass, spin, spins[3] = {0, 0, 0}, ringdown[16];
    Sequence overtones = {8, ringdown};
    void *out[16] = {NULL};
    GIVES(ANY_ERROR, XLALSimInspiralChooseTDWaveformOLD(&hp, &hc, SOURCE, DT, 20, 0, 0, 0, 0, 0, NULL, NULL, -1, -1, ours) != 0);
    GIVES(ANY_ERROR, XLALSimInspiralChooseFDWaveformOLD(&fp, &fc, SOURCE, DF, 20, F_MAX, 0, 0, 0, 0, 0, NULL, NULL, -1, -1, ours) != 0);
    GIVES(ANY_ERROR, !XLALSimInspiralChooseTDMode(DT, MASSES, 20, 0, MPC, 0, 0, NULL, NULL, -1, -1, 2, 2, ours));
    GIVES(ANY_ERROR, (XLALSimInspiralGetFinalFreq(BINARY, ours), XLALGetBaseErrno() != 0));
    GIVES(ANY_ERROR, XLALEOBCheckNyquistFrequency(MASSES, spins, spins, 2, ours, DT) != 0);
    GIVES(ANY_ERROR, XLALSimIMREOBFinalMassSpin(&mass, &spin, 30, 30, spins, spins, ours) != 0);
    GIVES(ANY_ERROR, XLALSimIMREOBFinalMassSpinPrec(&mass, &spin, 30, 30, spins, spins, ours) != 0);
    GIVES(ANY_ERROR, XLALSimIMREOBGenerateQNMFreqV2(&overtones, 30, 30, spins, spins, 2, 2, 1, ours) != 0);
    GIVES(ANY_ERROR, XLALSimIMREOBGenerateQNMFreqV2Prec(&overtones, 30, 30, spins, spins, 2, 2, 1, ours) != 0);
    GIVES(ANY_ERROR, XLALSimIMREOBGenerateQNMFreqV5(&overtones, 30, 30, spins, spins, 2, 2, 1, ours) != 0);
#define TWELVE(p) p, p + 1, p + 2, p + 3, p + 4, p + 5, p + 6, p + 7, p + 8, p + 9, p + 10, p + 11
#define FOURTEEN(p) TWELVE(p), p + 12, p + 13
#define SPINS_AND_AXES 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 0, 0
    GIVES(ANY_ERROR, XLALSimInspiralSpinTaylorDriver(&hp, &hc, FOURTEEN(out), 0, DT, MASSES, 20, 0, MPC, SPINS_AND_AXES, fresh(), ours) != 0);
    GIVES(ANY_ERROR, XLALSimInspiralSpinTaylorOrbitalDriver(FOURTEEN(out), 0, DT, MASSES, 20, 0, SPINS_AND_AXES, fresh(), ours) != 0);
    GIVES(ANY_ERROR, XLALSimInspiralSpinTaylorHlmModes(&modes, 0, DT, MASSES, 20, 0, MPC, SPINS_AND_AXES, -1, NULL, fresh(), ours) != 0);
    GIVES(ANY_ERROR, XLALSimInspiralSpinTaylorPNEvolveOrbit(FOURTEEN(out), DT, MASSES, 20, 0, SPINS_AND_AXES, 0, 0, 1, 1, -1, -1, -1, 0, ours) != 0);
    GIVES(ANY_ERROR, XLALSimInspiralSpinTaylorPNEvolveOrbitOnlyFinal(FOURTEEN(out), DT, MASSES, 20, 0, SPINS_AND_AXES, 0, 0, 1, 1, -1, -1, -1, 0, ours) != 0);
}

/* The status of a child that calls one of the three entries of LAL's precessing surrogates. */
static int surrogate_call(int which, int approximant) {
    int status = -1;
    void *out[12] = {NULL};
    const struct rlimit no_core = {0, 0};
    const pid_t child = fork();
    if (child != 0) return waitpid(child, &status, 0), status;
    setrlimit(RLIMIT_CORE, &no_core);
    if (which == 0) _exit(XLALSimInspiralPrecessingNRSurPolarizations(&hp, &hc, 0, 1, DT, MASSES, MPC, 20, 20, 0, 0, 0, 0, 0, 0, fresh(), approximant) != 0);
    if (which == 1) _exit(!XLALSimInspiralPrecessingNRSurModes(DT, BINARY, 20, 20, MPC, fresh(), approximant));
    _exit(XLALPrecessingNRSurDynamics(TWELVE(out), 1, 0, 0, 0, 0, 0, 0, 0.02, 1, 0, 0, 0, 0, fresh(), approximant) != 0);
}

/* They crash for any approximant that is not a surrogate, before any code of ours could run. */
static void the_surrogates_fail_as_for_lals_own_models(void) {
    const int taylor = XLALSimInspiralGetApproximantFromString("TaylorT4");
    for (int which = 0; which < 3; which++) {
        const int status = surrogate_call(which, ours);
        CHECK(status != 0 && status == surrogate_call(which, taylor));
    }
}

static void the_queries(void) {
    XLALClearErrno();
    CHECK(strcmp(XLALSimInspiralGetStringFromApproximant(ours), "SEOBNRv6EHM") == 0);
    CHECK(strcmp(XLALGetStringFromApproximant(ours), "SEOBNRv6EHM") == 0);
    CHECK(XLALSimInspiralImplementedTDApproximants(ours) == 1 && XLALSimInspiralImplementedFDApproximants(ours) == 1);
    const int aligned = XLALSimInspiralGetApproximantFromString("SEOBNRv4HM"), simulation = XLALSimInspiralGetApproximantFromString("NR_hdf5");
    CHECK(XLALSimInspiralGetSpinSupportFromApproximant(ours) == XLALSimInspiralGetSpinSupportFromApproximant(XLALSimInspiralGetApproximantFromString("SEOBNRv4PHM")));
    CHECK(XLALSimInspiralGetSpinFreqFromApproximant(ours) == XLALSimInspiralGetSpinFreqFromApproximant(simulation));
    CHECK(XLALSimInspiralGetAllowZeroMinFreqFromApproximant(ours) == XLALSimInspiralGetAllowZeroMinFreqFromApproximant(aligned));
    CHECK(XLALSimInspiralApproximantAcceptTestGRParams(ours) == XLALSimInspiralApproximantAcceptTestGRParams(simulation));
    CHECK(XLALSimInspiralfLow2fStart(20, -1, ours) == 20 && XLALGetBaseErrno() == 0);
}

static void the_names(void) {
    const char *good[] = {"SEOBNRv6EHM", "seobnrv6ehm", "SEOBNRv6EHMpseudoFourPN", "threePointFivePNSEOBNRv6EHM", "SEOBNRv6EHMOrbitalL"};
    const int orders[] = {8, 8, 8, 7, 8};
    for (size_t i = 0; i < COUNT(good); i++) {
        CHECK(XLALSimInspiralGetApproximantFromString(good[i]) == ours && XLALGetApproximantFromString(good[i]) == ours);
        CHECK(XLALSimInspiralGetPNOrderFromString(good[i]) == orders[i] && XLALGetOrderFromString(good[i]) == orders[i]);
    }
    CHECK(XLALGetBaseErrno() == 0);
    /* LAL's older lookup would take each for EOBNR or TaylorF2. */
    const char *bad[] = {"SEOBNRv6EHM_ROM", "SEOBNRv6EHMTaylorF2", "SEOBNRv6EHMSEOBNRv6EHM"};
    for (size_t i = 0; i < COUNT(bad); i++) GIVES(XLAL_EINVAL, XLALGetApproximantFromString(bad[i]) == -1);
}

int main(void) {
    OK(seob6_lal_register(NULL, &ours));
    for (s = SIGNALS; s < SIGNALS + COUNT(SIGNALS); s++) {
        those_that_only_pass_it_on();
        those_that_condition();
        the_caches_and_injections();
    }
    s = SIGNALS;
    those_that_know_only_other_models();
    the_surrogates_fail_as_for_lals_own_models();
    the_queries();
    the_names();
    XLALDestroyDict(dict);
    return passed();
}
