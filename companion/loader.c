/* Finds LAL's own functions, and loads the library. Nothing runs at start-up, and no lock is held. */
#define _GNU_SOURCE
#include "call.h"
#include "types.h"
#include <dlfcn.h>
#include <limits.h>
#include <link.h>
#include <stdio.h>
#include <string.h>

__thread struct context context;
static function answer;

static function as_function(void *address) {
    function result;
    memcpy(&result, &address, sizeof result);
    return result;
}

struct search {
    int objects_to_skip;
    char path[PATH_MAX];
};

static int note_path(struct dl_phdr_info *object, size_t size, void *data) {
    struct search *search = data;
    (void)size;
    return search->objects_to_skip-- == 0 && snprintf(search->path, sizeof search->path, "%s", object->dlpi_name) >= 0;
}

/* A symbol that is not a companion's, since a process may have several. Its library then stays loaded. */
static void *foreign(void *handle, const char *name) {
    void *address = dlsym(handle, name);
    Dl_info home, self;
    if (!address || !dladdr(address, &home) || !dladdr(&answer, &self)) return NULL;
    if (home.dli_fbase == self.dli_fbase || strstr(home.dli_fname, "libseobnrv6ehm_lal.")) return NULL;
    dlopen(home.dli_fname, RTLD_LAZY | RTLD_NOLOAD);
    return address;
}

/* Python loads LAL outside the global scope, where only a search of the loaded objects finds it. */
static function find(const char *name) {
    void *address = foreign(RTLD_NEXT, name);
    /* The first object is the program. No object may be opened within the loader's own loop. */
    for (int index = 1; !address; index++) {
        struct search search = {index, ""};
        if (!dl_iterate_phdr(note_path, &search)) break;
        void *handle = dlopen(search.path, RTLD_LAZY | RTLD_NOLOAD);
        if (handle) address = foreign(handle, name), dlclose(handle);
    }
    dlerror();
    return as_function(address);
}

static void fail(const char *problem, const char *remedy) {
    fprintf(stderr, "XLAL Error - libseobnrv6ehm_lal.so: %s: %s\n", problem, remedy);
    __typeof__(XLALError) *const raise = (__typeof__(XLALError) *)find("XLALError");
    if (raise) raise(NAME, "libseobnrv6ehm_lal.so", 0, XLAL_EINVAL);
}

function lals(const char *name, function *found) {
    function theirs = __atomic_load_n(found, __ATOMIC_ACQUIRE);
    if (theirs) return theirs;
    if (!(theirs = find(name))) fail(name, "no loaded library has it; link LAL's shared libraries, with --no-as-needed");
    __atomic_store_n(found, theirs, __ATOMIC_RELEASE);
    return theirs;
}

/* The build defines LIBRARY, the name of the file beside this one. */
static function load(void) {
    char path[PATH_MAX + sizeof "/" LIBRARY];
    Dl_info self;
    void *handle = dladdr(&answer, &self) ? dlopen(self.dli_fname, RTLD_LAZY | RTLD_NOLOAD) : NULL;
    handle = handle && dlinfo(handle, RTLD_DI_ORIGIN, path) == 0 ? dlopen(strcat(path, "/" LIBRARY), RTLD_NOW) : NULL;
    void *address = handle ? dlsym(handle, "seob6_lal_answer") : NULL;
    if (!address) fail(dlerror(), "keep the companion beside the " LIBRARY " that it was installed with");
    __atomic_store_n(&answer, as_function(address), __ATOMIC_RELEASE);
    return as_function(address);
}

int has_asked(void) { return __atomic_load_n(&answer, __ATOMIC_ACQUIRE) != NULL; }

int ask(struct call call) {
    function loaded = __atomic_load_n(&answer, __ATOMIC_ACQUIRE);
    if (!loaded && !(loaded = load())) return -1;
    call.context = context;
    return ((__typeof__(seob6_lal_answer) *)loaded)(SEOB6_VERSION, &call);
}
