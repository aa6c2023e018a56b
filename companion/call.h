/* What the companion hands to the library. src/ffi/lal/companion/mod.rs is the other side of these types. */
#ifndef CALL_H
#define CALL_H

enum question {
    IS_READY,
    GENERATOR,
    CONDITION_GENERATOR,
    TIME_SERIES,
    MODES,
    FACE_ON_MODES,
    SPECTRA,
    SPECTRA_OF_MODES,
    IS_OUR_MODEL,
    PREPARE_MODEL,
    DESCRIBE_INJECTION
};

/* What the functions further out on this thread know, and do not pass on. The companion never reads any of it. */
struct context {
    const void *row, *command_line, *state, *model;
};

struct call {
    enum question question;
    const char *keys;
    const double *values;
    void *dict, *subject, *outputs[2];
    struct context context;
};

extern __thread struct context context;

/* Loads the library on first use. A failure gives -1, and is reported in LAL's way. */
int ask(struct call call);

/* Whether this process has asked for the model. Until then, nothing in it can be ours. */
int has_asked(void);

int names_ours(const char *waveform);

typedef void (*function)(void);

/* LAL's own function of this name, or NULL after an error. `found` remembers it. */
function lals(const char *name, function *found);

/* Declares `theirs`, the function that the enclosing one stands in front of, or returns `failure`. */
#define FIND_THEIRS(name, failure)                                            \
    static function found;                                                    \
    __typeof__(name) *const theirs = (__typeof__(name) *)lals(#name, &found); \
    if (!theirs) return failure

/* The keys and values of a call. The arguments must have the names of docs/keys.md. */
#define KEYS(...) KEYS_EXPANDED(__VA_ARGS__)
#define KEYS_EXPANDED(...) .keys = #__VA_ARGS__, .values = (const double[]){__VA_ARGS__}

#define EXPORT __attribute__((visibility("default")))

#endif
