/* A YAML document as a tree whose nodes remember where they were written. */
#pragma once

#include "base/arena.h"

enum { YAML_MAX_DEPTH = 8, YAML_MAX_NODES = 4096 };

typedef enum { NODE_EMPTY, NODE_SCALAR, NODE_LIST, NODE_MAP } NodeKind;

typedef struct Node Node;
struct Node {
    NodeKind kind;
    const char *key;    /* in its parent, if that is a map */
    const char *text;   /* of a scalar; otherwise "" */
    const char *origin; /* the file's path, or the command-line option */
    int line;           /* from 1; 0 where there is none */
    bool touches_comma; /* it follows its sibling's comma without a space, as after a decimal comma */
    Node *parent, *first, *next;
};

/* The nodes live in the arena, and refer to `origin`. Messages give line numbers only if `is_file`. */
Status yaml_tree_parse(const char *text, const char *origin, bool is_file, Arena *arena, Node **root);

/* Keys match as in name_equal. NULL if there is none, or no map. */
Node *node_child(const Node *map, const char *key);
int node_count(const Node *parent);
void node_append(Node *parent, Node *child);
void node_remove(Node *child);

/* Bad input, with the message "file:line: key.path: ...". */
void node_record_error(const Node *node, const char *format, ...) __attribute__((format(printf, 2, 3)));
#define NODE_FAIL(node, ...) (node_record_error((node), __VA_ARGS__), STATUS_BAD_INPUT)
