/* case_to_json: writes a Case by the same tables of keys that read it. */
#include "io/case/case_file.h"

#include "io/case/case_keys.h"
#include "io/files/json_values.h"

/* Functions here give NULL for what is left out. Jansson's constructors do so too when memory runs out. */

static json_t *number_json(const Key *key, const void *field, int index) {
    double value = 0;
    if (key->type == KEY_INT)
        value = ((const int *)field)[index];
    else if (key->type == KEY_LONG)
        value = (double)((const long *)field)[index];
    else
        value = ((const double *)field)[index];
    if (value < key->range->low || value > key->range->high ||
        (key->flags & KEY_UNWRITTEN_DEFAULT && value == 1))
        return NULL;
    return key->type == KEY_INT || key->type == KEY_LONG ? json_integer((json_int_t)value) : json_real(value);
}

static json_t *unless_empty(json_t *container) {
    if (json_array_size(container) + json_object_size(container) > 0)
        return container;
    json_decref(container);
    return NULL;
}

static json_t *numbers_json(const Key *key, const void *field, int count, int stride) {
    json_t *list = json_array();
    for (int n = 0; n < count; n++)
        (void)json_array_append_new(list, number_json(key, field, n * stride));
    return unless_empty(list);
}

static json_t *text_json(const char *text) {
    return text[0] ? json_text(text) : NULL;
}

/* A lone one is written without brackets. */
static json_t *texts_json(const Key *key, const char *field) {
    size_t size = key->size / (size_t)key->most;
    if (key->most == 1 || !field[size])
        return text_json(field);
    json_t *list = json_array();
    for (size_t n = 0; n < (size_t)key->most && field[n * size]; n++)
        (void)json_array_append_new(list, text_json(field + n * size));
    return list;
}

static json_t *choice_json(const Choice *choice, int value) {
    while (choice->name && choice->value != value)
        choice++;
    return json_string(choice->name);
}

static json_t *section_json(const Section *section, const Case *setup, const char *object);

static json_t *items_json(const Key *key, const Case *setup, const char *object) {
    json_t *list = json_array();
    int count = *(const int *)(object + key->count_offset);
    for (int n = 0; n < count; n++) {
        const char *item = object + key->offset + (size_t)n * (key->size / (size_t)key->most);
        if (key->type == KEY_POINTS)
            (void)json_array_append_new(list, numbers_json(key, item, 3, 1));
        else if (!key->tag || *(const int *)(item + key->tag_offset) == key->tag - 1)
            (void)json_array_append_new(list, section_json(key->section, setup, item));
    }
    return unless_empty(list);
}

static json_t *key_json(const Key *key, const Case *setup, const char *object) {
    const char *field = object + key->offset;
    switch (key->type) {
    case KEY_FLAG:
        return json_boolean(*(const bool *)field);
    case KEY_CHOICE:
        if (key->flags & KEY_UNWRITTEN_DEFAULT && *(const int *)field == 0)
            return NULL;
        return choice_json(key->choices, *(const int *)field);
    case KEY_TEXT:
        return key->most > 0 ? texts_json(key, field) : text_json(field);
    case KEY_CUSTOM:
        return key->custom->write(setup, field);
    case KEY_SECTION:
        return section_json(key->section, setup, field);
    case KEY_SECTIONS:
    case KEY_POINTS:
        return items_json(key, setup, object);
    default:
        if (key->flags & KEY_INTERVAL)
            return numbers_json(key, field, 2, 3);
        return key->most > 0 ? numbers_json(key, field, key->most, 1) : number_json(key, field, 0);
    }
}

static json_t *section_json(const Section *section, const Case *setup, const char *object) {
    if (section->is_written && !section->is_written(setup))
        return NULL;
    json_t *map = json_object();
    unsigned already_set = 0;
    for (const Key *key = section->keys; key->name; key++) {
        if (key->flags & KEY_ALIAS || key->sets & already_set ||
            (key->obstacle && key->obstacle(setup, object, key)))
            continue;
        if (json_object_set_new(map, key->name, key_json(key, setup, object)) == 0)
            already_set |= key->sets;
    }
    return unless_empty(map);
}

json_t *case_to_json(const Case *setup) {
    return section_json(&CASE_SECTION, setup, (const char *)setup);
}
