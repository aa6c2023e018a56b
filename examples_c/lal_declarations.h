/* The part of LAL that the example and the tests use. The lalsuite wheels ship no headers; with an installed LALSuite,
 * include <lal/Date.h>, <lal/LALConstants.h>, <lal/LALSimInspiral.h> and <lal/TimeSeries.h> instead. */
#ifndef LAL_DECLARATIONS_H
#define LAL_DECLARATIONS_H

#include <stdint.h>

typedef int Approximant;
typedef struct tagLALDict LALDict;
typedef struct tagLALValue LALValue;
typedef struct tagLALSimInspiralGenerator LALSimInspiralGenerator;
typedef struct { int32_t gpsSeconds, gpsNanoSeconds; } LIGOTimeGPS;
typedef struct { int16_t powers[15]; } LALUnit;
/* Complex samples are read as pairs of doubles. */
typedef struct { uint32_t length; double *data; } Sequence;
typedef struct { char name[64]; LIGOTimeGPS epoch; double deltaT, f0; LALUnit sampleUnits; Sequence *data; } REAL8TimeSeries;
typedef struct { char name[64]; LIGOTimeGPS epoch; double f0, deltaF; LALUnit sampleUnits; Sequence *data; } COMPLEX16FrequencySeries;
typedef struct Modes { REAL8TimeSeries *mode; uint32_t l; int32_t m; Sequence *tdata; struct Modes *next; } SphHarmTimeSeries;

#define LAL_MSUN_SI 1.9884098706980507e30
#define LAL_PC_SI 3.085677581491367e16
enum { XLAL_EINVAL = 22, XLAL_EDOM = 33 };

/* Masses, six spin components, distance, inclination, phiRef, longAscNodes, eccentricity and meanPerAno. */
#define SOURCE_ARGUMENTS double, double, double, double, double, double, double, double, double, double, double, double, double, double
int XLALSimInspiralChooseTDWaveform(REAL8TimeSeries **, REAL8TimeSeries **, SOURCE_ARGUMENTS, double deltaT, double f_min, double f_ref, LALDict *, int);
int XLALSimInspiralTD(REAL8TimeSeries **, REAL8TimeSeries **, SOURCE_ARGUMENTS, double deltaT, double f_min, double f_ref, LALDict *, int);
int XLALSimInspiralChooseFDWaveform(COMPLEX16FrequencySeries **, COMPLEX16FrequencySeries **, SOURCE_ARGUMENTS, double deltaF, double f_min, double f_max, double f_ref, LALDict *, int);
int XLALSimInspiralFD(COMPLEX16FrequencySeries **, COMPLEX16FrequencySeries **, SOURCE_ARGUMENTS, double deltaF, double f_min, double f_max, double f_ref, LALDict *, int);
SphHarmTimeSeries *XLALSimInspiralChooseTDModes(double phiRef, double deltaT, double, double, double, double, double, double, double, double, double f_min, double f_ref, double distance, LALDict *, int lmax, int);
int XLALSimInspiralGetApproximantFromString(const char *);

LALSimInspiralGenerator *XLALCreateSimInspiralGenerator(const LALSimInspiralGenerator *, LALDict *);
void XLALDestroySimInspiralGenerator(LALSimInspiralGenerator *);
const char *XLALSimInspiralGeneratorName(LALSimInspiralGenerator *);
int XLALSimInspiralGenerateTDWaveform(REAL8TimeSeries **, REAL8TimeSeries **, LALDict *, LALSimInspiralGenerator *);
int XLALSimInspiralGenerateFDWaveform(COMPLEX16FrequencySeries **, COMPLEX16FrequencySeries **, LALDict *, LALSimInspiralGenerator *);
int XLALSimInspiralGenerateTDModes(SphHarmTimeSeries **, LALDict *, LALSimInspiralGenerator *);

LALDict *XLALCreateDict(void);
void XLALDestroyDict(LALDict *);
int XLALDictInsertREAL8Value(LALDict *, const char *, double);
int XLALDictInsertINT4Value(LALDict *, const char *, int32_t);
int XLALDictInsertStringValue(LALDict *, const char *, const char *);
LALValue *XLALSimInspiralCreateModeArray(void);
LALValue *XLALSimInspiralModeArrayActivateMode(LALValue *, unsigned, int);
LALValue *XLALSimInspiralModeArrayActivateAllModesAtL(LALValue *, unsigned);
LALValue *XLALSimInspiralModeArrayActivateAllModes(LALValue *);
int XLALSimInspiralWaveformParamsInsertModeArray(LALDict *, LALValue *);
void XLALDestroyValue(LALValue *);

double XLALGPSGetREAL8(const LIGOTimeGPS *);
void XLALDestroyREAL8TimeSeries(REAL8TimeSeries *);
void XLALDestroyCOMPLEX16FrequencySeries(COMPLEX16FrequencySeries *);
void XLALDestroySphHarmTimeSeries(SphHarmTimeSeries *);
int XLALGetBaseErrno(void);
int XLALClearErrno(void);
void LALCheckMemoryLeaks(void);

#endif
