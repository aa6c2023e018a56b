/* LAL's types, which are only passed on. With its headers, the compiler checks each function against LAL's declaration. */
#ifndef TYPES_H
#define TYPES_H

#ifdef WITH_LAL_HEADERS
#include <lal/LALInferenceInit.h>
#include <lal/LALInferenceReadData.h>
#include <lal/LALInferenceTemplate.h>
#include <lal/LALInspiral.h>
#include <lal/LALSimInspiral.h>
#include <lal/LALSimInspiralInjection.h>
#include <lal/LALSimInspiralWaveformCache.h>
#else
typedef int Approximant;
typedef void COMPLEX16FrequencySeries, LALDict, LALInferenceIFOData, LALInferenceModel, LALInferenceRunState,
    LALInferenceVariables, LALSimInspiralGenerator, LALSimInspiralWaveformCache, ProcessParamsTable, REAL8Sequence,
    REAL8TimeSeries, SimInspiralTable, SphHarmFrequencySeries, SphHarmTimeSeries;

enum {
    XLAL_EINVAL = 22,
    LAL_SIM_INSPIRAL_PRECESSINGSPIN = 3,
    LAL_SIM_INSPIRAL_SPINS_CASEBYCASE = 3,
    LAL_SIM_INSPIRAL_DISALLOW_ZERO_FMIN = 1,
    LAL_SIM_INSPIRAL_NO_TESTGR_PARAMS = 0
};

int XLALDictContains(const LALDict *, const char *);
const char *XLALDictLookupStringValue(const LALDict *, const char *);
void XLALError(const char *, const char *, int, int);
#endif

#include <seobnrv6ehm.h>

#define NAME "SEOBNRv6EHM"
#define IS_OURS(approximant) ((int)(approximant) == SEOB6_LAL_APPROXIMANT)

#endif
