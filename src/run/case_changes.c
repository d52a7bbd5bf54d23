/* Compares two cases as JSON, key by key, passing over a list of keys, and describes the first difference. */
#include "run/case_changes.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"

/* The sections and keys that a restart may change. Of the solver's, only the mode is fixed. */
static const char *const FREE_AT_RESTART[] = {"wall",
                                              "reference",
                                              "output",
                                              "checkpoint",
                                              "solver.method",
                                              "solver.cfl",
                                              "solver.end_time",
                                              "solver.time_step",
                                              "solver.max_wall_time",
                                              "solver.max_steps",
                                              "solver.limiter",
                                              "solver.tolerance",
                                              "solver.load_tolerance",
                                              "solver.precision",
                                              "solver.velocity_groups",
                                              NULL};
/* Those that cannot change the answer of a run that finished. */
static const char *const WITHOUT_EFFECT[] = {"checkpoint", "solver.max_steps", "solver.max_wall_time",
                                             "solver.velocity_groups", NULL};

typedef struct {
    const char *const *ignored;
    char text[1024];
} Difference;

/* A folder may move, with the mesh file in it. */
static bool is_same_file(const json_t *before, const json_t *now) {
    if (json_is_array(before) && json_is_array(now)) {
        bool same = json_array_size(before) == json_array_size(now);
        for (size_t n = 0; same && n < json_array_size(now); n++)
            same = is_same_file(json_array_get(before, n), json_array_get(now, n));
        return same;
    }
    const char *old = json_is_string(before) ? strrchr(json_string_value(before), '/') : NULL;
    const char *current = json_is_string(now) ? strrchr(json_string_value(now), '/') : NULL;
    return old && current && strcmp(old, current) == 0;
}

static void describe(Difference *difference, const json_t *value) {
    char *text = value ? json_dumps(value, JSON_ENCODE_ANY | JSON_REAL_PRECISION(15)) : NULL;
    text_append(difference->text, sizeof difference->text, "%.300s", text ? text : "not given");
    free(text);
}

static bool differ(const char *path, json_t *before, json_t *now, Difference *difference);

static bool members_differ(const char *path, json_t *keys, json_t *before, json_t *now,
                           Difference *difference) {
    const char *key = NULL;
    json_t *unused = NULL;
    json_object_foreach(keys, key, unused) {
        char inner[128] = "";
        text_append(inner, sizeof inner, "%s%s%s", path, path[0] ? "." : "", key);
        if (differ(inner, json_object_get(before, key), json_object_get(now, key), difference))
            return true;
    }
    return false;
}

static bool differ(const char *path, json_t *before, json_t *now, Difference *difference) {
    for (const char *const *ignored = difference->ignored; *ignored; ignored++)
        if (strcmp(path, *ignored) == 0)
            return false;
    if ((!before || json_is_object(before)) && (!now || json_is_object(now)))
        return members_differ(path, now, before, now, difference) ||
               members_differ(path, before, before, now, difference);
    if (json_equal(before, now) || (strcmp(path, "geometry.file") == 0 && is_same_file(before, now)))
        return false;
    text_append(difference->text, sizeof difference->text, "%s was ", path);
    describe(difference, before);
    text_append(difference->text, sizeof difference->text, " and is now ");
    describe(difference, now);
    return true;
}

/* Reading an old case again gives it the defaults of keys that were added since. */
static Status read_again(const char *path, const char *text, Case *setup) {
    CaseSource source;
    TRY(case_source_from_text(path, text, &source));
    return case_parse(&source, setup);
}

bool case_has_same_answer(json_t *saved, const Case *setup) {
    char *text = json_dumps(saved, JSON_REAL_PRECISION(17));
    Case old;
    bool readable = text && read_again("summary.json", text, &old) == STATUS_OK;
    free(text);
    if (!readable)
        return false;
    /* A run that went on to its residual is no less converged. */
    if (old.solver.load_tolerance == 0)
        old.solver.load_tolerance = setup->solver.load_tolerance;
    json_t *before = case_to_json(&old), *now = case_to_json(setup);
    bool same = before && now && !differ("", before, now, &(Difference){.ignored = WITHOUT_EFFECT});
    json_decref(before);
    json_decref(now);
    return same;
}

Status case_require_continuation(const char *path, const CheckpointHeader *header, const Case *setup) {
    Case old;
    TRY(read_again(path, header->case_text, &old));
    json_t *before = case_to_json(&old), *now = case_to_json(setup);
    Difference difference = {.ignored = FREE_AT_RESTART};
    bool different = differ("", before, now, &difference);
    json_decref(before);
    json_decref(now);
    if (different)
        return FAIL(STATUS_BAD_INPUT,
                    "%s is from another case: %s; restore that, or start a new run from this one with --from",
                    path, difference.text);
    if (setup->solver.mode == MODE_TRANSIENT && header->progress.time > setup->solver.end_time * (1 + 1e-12))
        return FAIL(STATUS_BAD_INPUT, "%s is at %g s, past solver.end_time; raise that", path,
                    header->progress.time);
    return STATUS_OK;
}
