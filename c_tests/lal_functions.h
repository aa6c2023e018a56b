/* The rest of LALSimulation's functions that take an approximant, which is the last `int` of each. */
#include "../examples_c/lal_declarations.h"

#define D2 double, double
#define D6 D2, D2, D2
#define D8 D6, D2
#define D12 D6, D6
#define OUT2 void **, void **
#define OUT12 OUT2, OUT2, OUT2, OUT2, OUT2, OUT2
#define OUT14 OUT12, OUT2
#define TIMES REAL8TimeSeries **, REAL8TimeSeries **
#define SPECTRA COMPLEX16FrequencySeries **, COMPLEX16FrequencySeries **

int XLALSimInspiralChooseWaveform(TIMES, SOURCE_ARGUMENTS, double, D2, LALDict *, int);
int XLALSimInspiralTDFromTD(TIMES, SOURCE_ARGUMENTS, double, D2, LALDict *, int);
int XLALSimInspiralTDFromFD(TIMES, SOURCE_ARGUMENTS, double, D2, LALDict *, int);
int XLALSimInspiralPolarizationsFromChooseFDModes(SPECTRA, SOURCE_ARGUMENTS, D2, D2, LALDict *, int);
SphHarmTimeSeries *XLALSimInspiralTDModesFromPolarizations(D8, D8, LALDict *, int);
SphHarmTimeSeries *XLALSimInspiralModesTD(D6, LALDict *, int, int);
int XLALSimInspiralPolarizationsFromSphHarmTimeSeries(TIMES, SphHarmTimeSeries *, D2);
void *XLALSimInspiralChooseFDModes(D8, D6, double, LALDict *, int);
LALSimInspiralGenerator *XLALSimInspiralChooseGenerator(int, LALDict *);
int XLALSimInspiralGeneratorAddStandardConditioning(LALSimInspiralGenerator *);
int XLALSimInspiralGeneratorAddConditioningForApproximant(LALSimInspiralGenerator *, int);
void *XLALCreateSimInspiralWaveformCache(void);
void XLALDestroySimInspiralWaveformCache(void *);
int XLALSimInspiralChooseTDWaveformFromCache(TIMES, D8, D6, LALDict *, int, void *);
int XLALSimInspiralChooseFDWaveformFromCache(SPECTRA, D8, D6, double, LALDict *, int, void *, Sequence *);
int XLALSimInspiralInjectionTDWaveform(TIMES, LALDict *, double);

int XLALSimInspiralChooseFDWaveformSequence(SPECTRA, D12, LALDict *, int, Sequence *);
int XLALSimInspiralChooseTDWaveformOLD(TIMES, SOURCE_ARGUMENTS, D6, double, void *, void *, int, int, int);
int XLALSimInspiralChooseFDWaveformOLD(SPECTRA, SOURCE_ARGUMENTS, D8, void *, void *, int, int, int);
void *XLALSimInspiralChooseTDMode(D8, void *, void *, int, int, int, int, int);
double XLALSimInspiralGetFinalFreq(D8, int);
int XLALEOBCheckNyquistFrequency(D2, double *, double *, unsigned, int, double);
int XLALSimIMREOBFinalMassSpin(double *, double *, D2, double *, double *, int);
int XLALSimIMREOBFinalMassSpinPrec(double *, double *, D2, double *, double *, int);
int XLALSimIMREOBGenerateQNMFreqV2(Sequence *, D2, double *, double *, unsigned, int, unsigned, int);
int XLALSimIMREOBGenerateQNMFreqV2Prec(Sequence *, D2, double *, double *, unsigned, int, unsigned, int);
int XLALSimIMREOBGenerateQNMFreqV5(Sequence *, D2, double *, double *, unsigned, int, unsigned, int);
int XLALSimInspiralSpinTaylorDriver(TIMES, OUT14, D6, double, D12, LALDict *, int);
int XLALSimInspiralSpinTaylorOrbitalDriver(OUT14, D6, D12, LALDict *, int);
int XLALSimInspiralSpinTaylorHlmModes(SphHarmTimeSeries **, D6, double, D12, int, LALValue *, LALDict *, int);
int XLALSimInspiralSpinTaylorPNEvolveOrbit(OUT14, D8, D12, double, int, int, int, int, int);
int XLALSimInspiralSpinTaylorPNEvolveOrbitOnlyFinal(OUT14, D8, D12, double, int, int, int, int, int);
int XLALSimInspiralPrecessingNRSurPolarizations(TIMES, D8, D6, LALDict *, int);
void *XLALSimInspiralPrecessingNRSurModes(D12, LALDict *, int);
int XLALPrecessingNRSurDynamics(OUT12, D12, double, LALDict *, int);

int XLALGetApproximantFromString(const char *);
int XLALSimInspiralGetPNOrderFromString(const char *);
int XLALGetOrderFromString(const char *);
const char *XLALSimInspiralGetStringFromApproximant(int);
const char *XLALGetStringFromApproximant(int);
int XLALSimInspiralImplementedTDApproximants(int);
int XLALSimInspiralImplementedFDApproximants(int);
int XLALSimInspiralGetSpinSupportFromApproximant(int);
int XLALSimInspiralGetSpinFreqFromApproximant(int);
int XLALSimInspiralGetAllowZeroMinFreqFromApproximant(int);
int XLALSimInspiralApproximantAcceptTestGRParams(int);
double XLALSimInspiralfLow2fStart(double, int, int);
