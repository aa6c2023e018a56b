/* The readers of sim_inspiral rows, and LALInference. They call LALSimulation with 0 for the orbit, so each notes what
 * it was given for the time of LAL's own function. */
#include "call.h"
#include "types.h"
#include <stdlib.h>

#define WITH(member, value, statement)            \
    const void *const before = context.member;    \
    context.member = (value);                     \
    statement;                                    \
    context.member = before

#define FROM_ROW(name)                                                                                         \
    EXPORT int name(REAL8TimeSeries **hplus, REAL8TimeSeries **hcross, SimInspiralTable *row, double deltaT) { \
        FIND_THEIRS(name, -1);                                                                                 \
        WITH(row, row, const int status = theirs(hplus, hcross, row, deltaT));                                 \
        return status;                                                                                         \
    }

FROM_ROW(XLALInspiralTDWaveformFromSimInspiral)
FROM_ROW(XLALSimInspiralChooseWaveformFromSimInspiral)

EXPORT void LALInferenceInjectInspiralSignal(LALInferenceIFOData *data, ProcessParamsTable *command_line) {
    FIND_THEIRS(LALInferenceInjectInspiralSignal, );
    WITH(command_line, command_line, theirs(data, command_line));
}

/* LALInference's set-up has no way to fail but to end the program, which is what it does for its own bad flags. */
static void ask_or_exit(struct call call) {
    if (has_asked() && ask(call) < 0) exit(EXIT_FAILURE);
}

EXPORT LALInferenceModel *LALInferenceInitCBCModel(LALInferenceRunState *state) {
    FIND_THEIRS(LALInferenceInitCBCModel, NULL);
    WITH(state, state, LALInferenceModel *const model = theirs(state);
         if (model) ask_or_exit((struct call){PREPARE_MODEL, .subject = model}));
    return model;
}

EXPORT LALInferenceVariables *LALInferencePrintInjectionSample(LALInferenceRunState *state) {
    FIND_THEIRS(LALInferencePrintInjectionSample, NULL);
    WITH(state, state, LALInferenceVariables *const variables = theirs(state));
    return variables;
}

EXPORT void LALInferenceInjectionToVariables(SimInspiralTable *row, LALInferenceVariables *variables) {
    FIND_THEIRS(LALInferenceInjectionToVariables, );
    theirs(row, variables);
    WITH(row, row, if (variables) ask_or_exit((struct call){DESCRIBE_INJECTION, .subject = variables}));
}

EXPORT void LALInferenceTemplateXLALSimInspiralChooseWaveform(LALInferenceModel *model) {
    FIND_THEIRS(LALInferenceTemplateXLALSimInspiralChooseWaveform, );
    WITH(model, model, theirs(model));
}

/* The multiband template interpolates one amplitude and one phase, but eccentric harmonics and higher modes beat. */
EXPORT void LALInferenceTemplateXLALSimInspiralChooseWaveformPhaseInterpolated(LALInferenceModel *model) {
    FIND_THEIRS(LALInferenceTemplateXLALSimInspiralChooseWaveformPhaseInterpolated, );
    const int is_ours = has_asked() && ask((struct call){IS_OUR_MODEL, .subject = model}) != 0;
    (is_ours ? LALInferenceTemplateXLALSimInspiralChooseWaveform : theirs)(model);
}
