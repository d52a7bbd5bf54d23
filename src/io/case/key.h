/* The keys of a case file, as tables. They drive reading, checking, overriding and writing, so a new key is
 * a field of the Case, a line in a table and a line in docs/case-file.md.
 *
 * This file says what a key is. The tables are in *_keys.c, with the top level in case_keys.c;
 * section_read.c, override.c and json.c walk them. */
#pragma once

#include <jansson.h>
#include <stddef.h>

#include "io/case/yaml_tree.h"
#include "solver/plan/case.h"

typedef enum {
    KEY_DOUBLE,
    KEY_INT,
    KEY_LONG,
    KEY_FLAG,     /* bool */
    KEY_CHOICE,   /* an enum or int, from `choices` */
    KEY_TEXT,     /* a char array; with `known`, one of those names; with `most`, an array of them */
    KEY_SECTION,  /* a struct, described by `section` */
    KEY_SECTIONS, /* an array of them; a lone one needs no brackets */
    KEY_POINTS,   /* an array of double[3] */
    KEY_CUSTOM,   /* read and written by `custom` */
} KeyType;

enum {
    KEY_NEEDED = 1,             /* it must be given, unless a default has made it nonzero */
    KEY_ALIAS = 2,              /* another way to state a field that a different key writes out */
    KEY_SHORTHAND = 4,          /* a bare value in place of the section stands for this key */
    KEY_INTERVAL = 8,           /* [low, high]; the high end is stored three numbers after the low one */
    KEY_UNWRITTEN_DEFAULT = 16, /* a choice of 0, or a number of 1, is not written out, so cases from before
                                   the key compare equal */
};

/* Keys of one section that set the same quantity exclude each other. */
enum { SETS_DENSITY = 1, SETS_TEMPERATURE = 2, SETS_SPEED = 4 };

/* A stored number outside its range means "automatic", and is not written out. */
typedef struct {
    double low, high;
    const char *unit; /* "" for a pure number */
} Range;

/* A list of them ends with {0}. The first name of a value is the one that is written out. */
typedef struct {
    const char *name;
    int value;
} Choice;

typedef struct Section Section;

/* What a hook works on. */
typedef struct {
    const Section *top; /* of the whole case, in which a misplaced key is looked for */
    Case *setup;
    void *object;     /* the struct of the section */
    const Node *node; /* of the section, or of the key for its own hooks; empty if the file has none */
} Reading;

/* A value that no other type of key describes. */
typedef struct {
    Status (*read)(const Reading *reading, void *field);
    json_t *(*write)(const Case *setup, const void *field); /* NULL leaves the key out */
} CustomValue;

typedef struct Key Key;

struct Section {
    const Key *keys;                          /* read in this order; ends with {0} */
    Status (*start)(const Reading *reading);  /* sets defaults; optional */
    Status (*finish)(const Reading *reading); /* checks keys against each other; optional */
    bool (*is_written)(const Case *setup);    /* optional; it is by default */
};

struct Key {
    const char *name;
    size_t offset, size; /* of the field, in the section's struct */
    KeyType type;
    unsigned flags;     /* KEY_NEEDED, ... */
    unsigned sets;      /* SETS_DENSITY, ... */
    unsigned shape_bit; /* the GeometryKey by which shapes take or need it */
    const Range *range;
    const Choice *choices;
    const char *(*known)(int index); /* the names that a text may be, until it gives NULL */
    const Section *section;
    const CustomValue *custom;
    size_t count_offset; /* of the int that counts an array's items */
    int most;            /* above 0, a list of up to this many numbers or items */
    /* Keys that share an array tell their items apart by an int in each, which holds tag - 1. */
    int tag;
    size_t tag_offset;
    /* Why the key does not apply, judged by the keys before it; NULL if it does. Optional. */
    const char *(*obstacle)(const Case *setup, const void *object, const Key *key);
    Status (*convert)(const Reading *reading); /* after a given value is stored; optional */
};

/* The start of a table's line. AS stores the key in a field of another name. */
#define KEY_AS(key_name, key_type, Struct, field)                                                            \
    .name = (key_name), .type = (key_type), .offset = offsetof(Struct, field),                               \
    .size = sizeof(((Struct *)0)->field)
#define KEY(key_type, Struct, field) KEY_AS(#field, key_type, Struct, field)
/* A section whose keys are fields of the enclosing struct. */
#define KEY_GROUP(key_name, members) .name = (key_name), .type = KEY_SECTION, .section = (members)

/* The ranges that several sections use. */
extern const Range TEMPERATURE_RANGE, LENGTH_RANGE, POSITION_RANGE, VELOCITY_RANGE, FRACTION_RANGE;

/* NULL if the section has no such key. */
const Key *key_find(const Section *section, const char *name);
/* The key for which a bare value stands, or NULL. */
const Key *key_shorthand(const Section *section, const char *value);
/* Bad input that says what to add to `map`. */
Status key_refuse_missing(const Key *key, const Node *map);
