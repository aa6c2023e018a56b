/* Every function of LALSimulation that would look our number up in LAL's table. Each is answered by itself, so it does
 * not matter which of them LAL's compiler has inlined into another. */
#include "call.h"
#include "types.h"

#define MASSES mass1, mass2
#define BINARY MASSES, spin1x, spin1y, spin1z, spin2x, spin2y, spin2z
#define BINARY_PARAMETERS \
    double mass1, double mass2, double spin1x, double spin1y, double spin1z, double spin2x, double spin2y, double spin2z
#define SOURCE BINARY, distance, inclination, phi_ref, longAscNodes, eccentricity, meanPerAno
#define SOURCE_PARAMETERS                                                                        \
    BINARY_PARAMETERS, double distance, double inclination, double phi_ref, double longAscNodes, \
        double eccentricity, double meanPerAno

/* The value of the key by which LAL's conditioning functions also apply the dictionary's redshift. */
static const double condition = 2;

/* Any further argument is a key. */
#define IN_TIME(name, ...)                                                                                       \
    EXPORT int name(REAL8TimeSeries **hplus, REAL8TimeSeries **hcross, SOURCE_PARAMETERS, double deltaT,         \
                    double f22_start, double f22_ref, LALDict *dict, Approximant approximant) {                  \
        FIND_THEIRS(name, -1);                                                                                   \
        if (!IS_OURS(approximant)) return theirs(hplus, hcross, SOURCE, deltaT, f22_start, f22_ref, dict, approximant); \
        return ask((struct call){TIME_SERIES, KEYS(__VA_ARGS__), .dict = dict, .outputs = {hplus, hcross}});     \
    }

IN_TIME(XLALSimInspiralChooseTDWaveform, SOURCE, deltaT, f22_start, f22_ref)
IN_TIME(XLALSimInspiralChooseWaveform, SOURCE, deltaT, f22_start, f22_ref)
IN_TIME(XLALSimInspiralTD, SOURCE, deltaT, f22_start, f22_ref, condition)
IN_TIME(XLALSimInspiralTDFromTD, SOURCE, deltaT, f22_start, f22_ref, condition)
IN_TIME(XLALSimInspiralTDFromFD, SOURCE, deltaT, f22_start, f22_ref, condition)

#define IN_FREQUENCY(name, ...)                                                                                     \
    EXPORT int name(COMPLEX16FrequencySeries **hplus, COMPLEX16FrequencySeries **hcross, SOURCE_PARAMETERS,         \
                    double deltaF, double f22_start, double f_max, double f22_ref, LALDict *dict,                   \
                    Approximant approximant) {                                                                      \
        FIND_THEIRS(name, -1);                                                                                      \
        if (!IS_OURS(approximant))                                                                                  \
            return theirs(hplus, hcross, SOURCE, deltaF, f22_start, f_max, f22_ref, dict, approximant);             \
        return ask((struct call){SPECTRA, KEYS(__VA_ARGS__), .dict = dict, .outputs = {hplus, hcross}});            \
    }

IN_FREQUENCY(XLALSimInspiralChooseFDWaveform, SOURCE, deltaF, f22_start, f_max, f22_ref)
IN_FREQUENCY(XLALSimInspiralFD, SOURCE, deltaF, f22_start, f_max, f22_ref, condition)

EXPORT int XLALSimInspiralChooseFDWaveformSequence(COMPLEX16FrequencySeries **hplus, COMPLEX16FrequencySeries **hcross,
                                                   double phi_ref, BINARY_PARAMETERS, double f22_ref, double distance,
                                                   double inclination, LALDict *dict, Approximant approximant,
                                                   REAL8Sequence *frequencies) {
    FIND_THEIRS(XLALSimInspiralChooseFDWaveformSequence, -1);
#define ARGUMENTS phi_ref, BINARY, f22_ref, distance, inclination
    if (!IS_OURS(approximant) || !frequencies) return theirs(hplus, hcross, ARGUMENTS, dict, approximant, frequencies);
    return ask((struct call){SPECTRA, KEYS(ARGUMENTS), .dict = dict, .subject = frequencies, .outputs = {hplus, hcross}});
#undef ARGUMENTS
}

/* These two pass the cache by, since a hit in it would ignore the orbit. */
EXPORT int XLALSimInspiralChooseTDWaveformFromCache(REAL8TimeSeries **hplus, REAL8TimeSeries **hcross, double phi_ref,
                                                    double deltaT, BINARY_PARAMETERS, double f22_start, double f22_ref,
                                                    double distance, double inclination, LALDict *dict,
                                                    Approximant approximant, LALSimInspiralWaveformCache *cache) {
    FIND_THEIRS(XLALSimInspiralChooseTDWaveformFromCache, -1);
#define ARGUMENTS phi_ref, deltaT, BINARY, f22_start, f22_ref, distance, inclination
    if (!IS_OURS(approximant)) return theirs(hplus, hcross, ARGUMENTS, dict, approximant, cache);
    return ask((struct call){TIME_SERIES, KEYS(ARGUMENTS), .dict = dict, .outputs = {hplus, hcross}});
#undef ARGUMENTS
}

EXPORT int XLALSimInspiralChooseFDWaveformFromCache(COMPLEX16FrequencySeries **hplus, COMPLEX16FrequencySeries **hcross,
                                                    double phi_ref, double deltaF, BINARY_PARAMETERS, double f22_start,
                                                    double f_max, double f22_ref, double distance, double inclination,
                                                    LALDict *dict, Approximant approximant,
                                                    LALSimInspiralWaveformCache *cache, REAL8Sequence *frequencies) {
    FIND_THEIRS(XLALSimInspiralChooseFDWaveformFromCache, -1);
#define ARGUMENTS phi_ref, deltaF, BINARY, f22_start, f_max, f22_ref, distance, inclination
    if (!IS_OURS(approximant)) return theirs(hplus, hcross, ARGUMENTS, dict, approximant, cache, frequencies);
    return ask((struct call){SPECTRA, KEYS(ARGUMENTS), .dict = dict, .subject = frequencies, .outputs = {hplus, hcross}});
#undef ARGUMENTS
}

/* For the functions that return what they make, or NULL. */
static void *made(struct call call) {
    void *result = NULL;
    call.outputs[0] = &result;
    ask(call);
    return result;
}

EXPORT SphHarmTimeSeries *XLALSimInspiralChooseTDModes(double phi_ref, double deltaT, BINARY_PARAMETERS, double f22_start,
                                                       double f22_ref, double distance, LALDict *dict, int lmax,
                                                       Approximant approximant) {
    FIND_THEIRS(XLALSimInspiralChooseTDModes, NULL);
#define ARGUMENTS phi_ref, deltaT, BINARY, f22_start, f22_ref, distance
    if (!IS_OURS(approximant)) return theirs(ARGUMENTS, dict, lmax, approximant);
    return made((struct call){MODES, KEYS(ARGUMENTS, lmax), .dict = dict});
#undef ARGUMENTS
}

EXPORT SphHarmTimeSeries *XLALSimInspiralModesTD(double deltaT, double mass1, double mass2, double f22_start,
                                                 double f22_ref, double distance, LALDict *dict, int lmax,
                                                 Approximant approximant) {
    FIND_THEIRS(XLALSimInspiralModesTD, NULL);
#define ARGUMENTS deltaT, MASSES, f22_start, f22_ref, distance
    if (!IS_OURS(approximant)) return theirs(ARGUMENTS, dict, lmax, approximant);
    return made((struct call){MODES, KEYS(ARGUMENTS, lmax, condition), .dict = dict});
#undef ARGUMENTS
}

EXPORT SphHarmTimeSeries *XLALSimInspiralTDModesFromPolarizations(BINARY_PARAMETERS, double distance, double phi_ref,
                                                                  double longAscNodes, double eccentricity,
                                                                  double meanPerAno, double deltaT, double f22_start,
                                                                  double f22_ref, LALDict *dict,
                                                                  Approximant approximant) {
    FIND_THEIRS(XLALSimInspiralTDModesFromPolarizations, NULL);
#define ARGUMENTS BINARY, distance, phi_ref, longAscNodes, eccentricity, meanPerAno, deltaT, f22_start, f22_ref
    if (!IS_OURS(approximant)) return theirs(ARGUMENTS, dict, approximant);
    return made((struct call){FACE_ON_MODES, KEYS(ARGUMENTS, condition), .dict = dict});
#undef ARGUMENTS
}

EXPORT SphHarmFrequencySeries *XLALSimInspiralChooseFDModes(BINARY_PARAMETERS, double deltaF, double f22_start,
                                                            double f_max, double f22_ref, double phi_ref, double distance,
                                                            double inclination, LALDict *dict, Approximant approximant) {
    FIND_THEIRS(XLALSimInspiralChooseFDModes, NULL);
    if (IS_OURS(approximant)) return made((struct call){.question = SPECTRA_OF_MODES});
    return theirs(BINARY, deltaF, f22_start, f_max, f22_ref, phi_ref, distance, inclination, dict, approximant);
}

EXPORT LALSimInspiralGenerator *XLALSimInspiralChooseGenerator(Approximant approximant, LALDict *dict) {
    FIND_THEIRS(XLALSimInspiralChooseGenerator, NULL);
    return IS_OURS(approximant) ? made((struct call){GENERATOR, .dict = dict}) : theirs(approximant, dict);
}

EXPORT int XLALSimInspiralGeneratorAddConditioningForApproximant(LALSimInspiralGenerator *generator, int approximant) {
    FIND_THEIRS(XLALSimInspiralGeneratorAddConditioningForApproximant, -1);
    if (!IS_OURS(approximant)) return theirs(generator, approximant);
    return ask((struct call){CONDITION_GENERATOR, .subject = generator});
}

static const char *approximant_in(LALDict *dict) {
    static function contains;
    FIND_THEIRS(XLALDictLookupStringValue, NULL);
    __typeof__(XLALDictContains) *const has = (__typeof__(XLALDictContains) *)lals("XLALDictContains", &contains);
    return dict && has && has(dict, "approximant") ? theirs(dict, "approximant") : NULL;
}

EXPORT int XLALSimInspiralInjectionTDWaveform(REAL8TimeSeries **hplus, REAL8TimeSeries **hcross, LALDict *dict,
                                              double deltaT) {
    FIND_THEIRS(XLALSimInspiralInjectionTDWaveform, -1);
    if (!names_ours(approximant_in(dict))) return theirs(hplus, hcross, dict, deltaT);
    const double condition = 1;
    return ask((struct call){TIME_SERIES, KEYS(deltaT, condition), .dict = dict, .outputs = {hplus, hcross}});
}
