/* Prints a digest of what each of the companion's functions gives for LAL's own models, which must not depend on the
 * companion. With an argument, threads and a child also call for our model meanwhile. */
#include "check.h"
#include "lal_functions.h"
#include <pthread.h>
#include <sys/wait.h>
#include <unistd.h>

/* No two arguments are equal, so an exchange of two would show. */
#define MASSES 31 * MSUN, 22 * MSUN
#define BINARY MASSES, 0.11, 0.12, 0.13, 0.14, 0.15, 0.16
#define ALIGNED MASSES, 0, 0, 0.13, 0, 0, 0.16
#define VIEW 400 * MPC, 0.7, 0.8, 0.9
#define NUMBER(name) XLALSimInspiralGetApproximantFromString(name)
static const double DT = 1.0 / 2048, DF = 0.5;

typedef struct {
    REAL8TimeSeries *hp, *hc;
    COMPLEX16FrequencySeries *fp, *fc;
    SphHarmTimeSeries *modes;
} Results;

/* FNV-1a. */
static uint64_t digest(uint64_t sum, const Sequence *samples, size_t parts) {
    const unsigned char *bytes = (const unsigned char *)samples->data;
    for (size_t i = 0; i < parts * samples->length * sizeof(double); i++) sum = (sum ^ bytes[i]) * 0x100000001b3;
    return sum;
}

/* Frees the results. */
static uint64_t digest_of(Results *r) {
    uint64_t sum = 0xcbf29ce484222325;
    CHECK(r->hp || r->fp || r->modes);
    if (r->hp) sum = digest(digest(sum, r->hp->data, 1), r->hc->data, 1);
    if (r->fp) sum = digest(digest(sum, r->fp->data, 2), r->fc->data, 2);
    for (const SphHarmTimeSeries *item = r->modes; item; item = item->next) sum = digest(sum, item->mode->data, 2);
    XLALDestroyREAL8TimeSeries(r->hp), XLALDestroyREAL8TimeSeries(r->hc), XLALDestroySphHarmTimeSeries(r->modes);
    XLALDestroyCOMPLEX16FrequencySeries(r->fp), XLALDestroyCOMPLEX16FrequencySeries(r->fc);
    *r = (Results){0};
    return sum;
}

#define SHOW(call) ((void)(call), printf("%016llx %s\n", (unsigned long long)digest_of(&r), #call))

static void show_lals_models(void) {
    const int in_time = NUMBER("IMRPhenomTPHM"), in_frequency = NUMBER("IMRPhenomXPHM"), eccentric = NUMBER("EccentricTD");
    double list[] = {21, 33, 150};
    Sequence frequencies = {3, list};
    void *cache = XLALCreateSimInspiralWaveformCache();
    LALDict *dict = XLALCreateDict();
    Results r = {0};
    SHOW(XLALSimInspiralChooseTDWaveform(&r.hp, &r.hc, BINARY, VIEW, 0, 0, DT, 20, 25, NULL, in_time));
    SHOW(XLALSimInspiralChooseTDWaveform(&r.hp, &r.hc, MASSES, 0, 0, 0, 0, 0, 0, VIEW, 0.1, 0.2, DT, 20, 0, NULL, eccentric));
    SHOW(XLALSimInspiralChooseWaveform(&r.hp, &r.hc, BINARY, VIEW, 0, 0, DT, 20, 25, NULL, in_time));
    SHOW(XLALSimInspiralTD(&r.hp, &r.hc, BINARY, VIEW, 0, 0, DT, 20, 25, NULL, in_time));
    SHOW(XLALSimInspiralTDFromTD(&r.hp, &r.hc, BINARY, VIEW, 0, 0, DT, 20, 25, NULL, in_time));
    SHOW(XLALSimInspiralTDFromFD(&r.hp, &r.hc, BINARY, VIEW, 0, 0, DT, 20, 25, NULL, in_frequency));
    SHOW(XLALSimInspiralChooseFDWaveform(&r.fp, &r.fc, BINARY, VIEW, 0, 0, DF, 20, 512, 25, NULL, in_frequency));
    SHOW(XLALSimInspiralFD(&r.fp, &r.fc, BINARY, VIEW, 0, 0, DF, 20, 512, 25, NULL, in_frequency));
    SHOW(XLALSimInspiralChooseFDWaveformSequence(&r.fp, &r.fc, 0.8, BINARY, 25, MPC, 0.7, dict, in_frequency, &frequencies));
    SHOW(XLALSimInspiralChooseTDWaveformFromCache(&r.hp, &r.hc, 0.8, DT, BINARY, 20, 25, MPC, 0.7, dict, in_time, cache));
    SHOW(XLALSimInspiralChooseFDWaveformFromCache(&r.fp, &r.fc, 0.8, DF, BINARY, 20, 512, 25, MPC, 0.7, dict, in_frequency, cache, NULL));
    SHOW(r.modes = XLALSimInspiralChooseTDModes(0.8, DT, BINARY, 20, 25, MPC, dict, 3, in_time));
    SHOW(r.modes = XLALSimInspiralModesTD(DT, 5 * MSUN, 4 * MSUN, 40, 45, MPC, dict, 3, NUMBER("TaylorT4")));
    SHOW(r.modes = XLALSimInspiralTDModesFromPolarizations(ALIGNED, MPC, 0.8, 0.9, 0, 0, DT, 20, 25, dict, NUMBER("IMRPhenomT")));
    /* These modes have the same layout as those in time, as far as the digest reads them. */
    r.modes = XLALSimInspiralChooseFDModes(BINARY, DF, 20, 512, 25, 0.8, MPC, 0.7, dict, in_frequency);
    CHECK(r.modes != NULL);
    printf("%016llx modes in frequency\n", (unsigned long long)digest(0, r.modes->mode->data, 2)), r.modes = NULL;

    const char *keys[] = {"mass1", "mass2", "spin1x", "spin1y", "spin1z", "spin2x", "spin2y", "spin2z", "distance", "f22_start"};
    const double values[] = {BINARY, MPC, 20};
    for (size_t i = 0; i < COUNT(keys); i++) XLALDictInsertREAL8Value(dict, keys[i], values[i]);
    XLALDictInsertStringValue(dict, "approximant", "IMRPhenomTPHM");
    SHOW(XLALSimInspiralInjectionTDWaveform(&r.hp, &r.hc, dict, DT));

    for (int a = 0; a < 130; a++) {
        const char *name = XLALSimInspiralGetStringFromApproximant(a);
        if (!name) continue;
        printf("%s %s %d %d %d %d %d %d %d %d %d %g\n", name, XLALGetStringFromApproximant(a), NUMBER(name), XLALGetApproximantFromString(name),
               XLALGetOrderFromString(name), XLALSimInspiralImplementedTDApproximants(a), XLALSimInspiralImplementedFDApproximants(a),
               XLALSimInspiralGetSpinSupportFromApproximant(a), XLALSimInspiralGetSpinFreqFromApproximant(a),
               XLALSimInspiralGetAllowZeroMinFreqFromApproximant(a), XLALSimInspiralApproximantAcceptTestGRParams(a), XLALSimInspiralfLow2fStart(20, 2, a));
    }
}

static uint64_t ours(double e) {
    Results r = {0};
    XLALSimInspiralChooseFDWaveform(&r.fp, &r.fc, ALIGNED, VIEW, e, 0.2, DF, 20, 512, 0, NULL, NUMBER("SEOBNRv6EHM"));
    return digest_of(&r);
}

enum { THREADS = 4 };
static uint64_t found[THREADS];

static void *work(void *place) {
    uint64_t *const sum = place;
    const double e = 0.1 * (double)(sum - found);
    *sum = ours(e);
    for (int i = 0; i < 50; i++) CHECK(ours(e) == *sum);
    return NULL;
}

int main(int count, char **arguments) {
    (void)arguments;
    pthread_t threads[THREADS];
    /* They race for the first call, which loads the library. */
    for (int i = 0; count > 1 && i < THREADS; i++) CHECK(pthread_create(threads + i, NULL, work, found + i) == 0);
    show_lals_models();
    if (count == 1) return 0;
    for (int i = 0; i < THREADS; i++) CHECK(pthread_join(threads[i], NULL) == 0 && found[i] == ours(0.1 * i));

    int status = -1;
    const pid_t child = fork();
    if (child == 0) _exit(ours(0.1) != found[1]);
    CHECK(waitpid(child, &status, 0) == child && status == 0);
    return system("exit 7") != 7 << 8;
}
