/* Errors are returned, never fatal. The message of the latest one is kept for each thread. */
#pragma once

/* The values are the program's exit statuses. */
typedef enum { STATUS_OK = 0, STATUS_FAILED = 1, STATUS_BAD_INPUT = 2, STATUS_STOPPED = 3 } Status;

enum { ERROR_MESSAGE_SIZE = 2048 };

/* The arguments may include error_message(), to add context to it. */
void error_record(const char *format, ...) __attribute__((format(printf, 1, 2)));
const char *error_message(void);

/* Records the message and gives the status: return FAIL(STATUS_BAD_INPUT, "...", ...). */
#define FAIL(status, ...) (error_record(__VA_ARGS__), (status))

#define TRY(call)                                                                                            \
    do {                                                                                                     \
        Status tried_ = (call);                                                                              \
        if (tried_ != STATUS_OK)                                                                             \
            return tried_;                                                                                   \
    } while (0)
