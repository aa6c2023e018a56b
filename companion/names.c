/* From the model's name to its number, and what LAL's callers ask about a number. */
#define _GNU_SOURCE
#include "call.h"
#include "types.h"
#include <stdio.h>
#include <string.h>

/* LAL ignores the letter case too. */
int names_ours(const char *waveform) { return waveform && strcasestr(waveform, NAME); }

/* LAL reads the order and the axis around our name, and refuses any other text. */
EXPORT int XLALSimInspiralDecomposeWaveformString(int *approximant, int *order, int *axis, const char *waveform) {
    FIND_THEIRS(XLALSimInspiralDecomposeWaveformString, -1);
    if (!names_ours(waveform)) return theirs(approximant, order, axis, waveform);
    char rest[128], whole[160];
    const char *name = strcasestr(waveform, NAME);
    snprintf(rest, sizeof rest, "%.*s%s", (int)(name - waveform), waveform, name + strlen(NAME));
    /* It wants a model that it knows, and the readers of injections demand an order. */
    const int has_order = strcasestr(rest, "PN") || strcasestr(rest, "newtonian");
    snprintf(whole, sizeof whole, "%sTaylorF2%s", rest, has_order ? "" : "pseudoFourPN");
    if (ask((struct call){.question = IS_READY}) < 0) return -1;
    /* The first call's message has only the user's text. */
    if (theirs(NULL, NULL, NULL, rest) < 0 || theirs(approximant, order, axis, whole) < 0) return -1;
    if (approximant) *approximant = SEOB6_LAL_APPROXIMANT;
    return 0;
}

static int number_in(const char *waveform) {
    int approximant;
    return XLALSimInspiralDecomposeWaveformString(&approximant, NULL, NULL, waveform) < 0 ? -1 : approximant;
}

static int order_in(const char *waveform) {
    int order;
    return XLALSimInspiralDecomposeWaveformString(NULL, &order, NULL, waveform) < 0 ? -1 : order;
}

#define LOOKUP(name, ours)                                               \
    EXPORT int name(const char *waveform) {                              \
        FIND_THEIRS(name, -1);                                           \
        return names_ours(waveform) ? ours(waveform) : theirs(waveform); \
    }

LOOKUP(XLALSimInspiralGetApproximantFromString, number_in)
LOOKUP(XLALGetApproximantFromString, number_in)
LOOKUP(XLALSimInspiralGetPNOrderFromString, order_in)
LOOKUP(XLALGetOrderFromString, order_in)

#define QUERY(type, name, ours, failure)                            \
    EXPORT type name(Approximant approximant) {                     \
        FIND_THEIRS(name, failure);                                 \
        return IS_OURS(approximant) ? (ours) : theirs(approximant); \
    }

QUERY(const char *, XLALSimInspiralGetStringFromApproximant, NAME, NULL)
QUERY(const char *, XLALGetStringFromApproximant, NAME, NULL)
QUERY(int, XLALSimInspiralImplementedTDApproximants, 1, 0)
QUERY(int, XLALSimInspiralImplementedFDApproximants, 1, 0)
QUERY(int, XLALSimInspiralGetSpinSupportFromApproximant, LAL_SIM_INSPIRAL_PRECESSINGSPIN, -1)
/* Callers lower the start of a model that is "nonprecessing". */
QUERY(int, XLALSimInspiralGetSpinFreqFromApproximant, LAL_SIM_INSPIRAL_SPINS_CASEBYCASE, -1)
QUERY(int, XLALSimInspiralGetAllowZeroMinFreqFromApproximant, LAL_SIM_INSPIRAL_DISALLOW_ZERO_FMIN, -1)
QUERY(int, XLALSimInspiralApproximantAcceptTestGRParams, LAL_SIM_INSPIRAL_NO_TESTGR_PARAMS, -1)

/* The model begins early enough for its higher modes by itself, and a lower start would move the eccentricity. */
EXPORT double XLALSimInspiralfLow2fStart(double edge, int32_t amplitude_order, int32_t approximant) {
    FIND_THEIRS(XLALSimInspiralfLow2fStart, -1);
    return IS_OURS(approximant) ? edge : theirs(edge, amplitude_order, approximant);
}
