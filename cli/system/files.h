/* Input and output files. Codecs always get a regular file that they can seek in: a pipe goes
 * through a temporary one. A name is never handed to a library, which might read meaning into it.
 * Functions that return false have called fail(). */
#ifndef CLI_FILES_H
#define CLI_FILES_H

#include "system/span.h"

typedef struct {
  const char *name; /* for messages */
  int fd;
  Span data; /* mapped, for headers; bulk data is read, so that it leaves memory again */
} InputFile;

void input_file_open (InputFile *file, const char *path);
bool input_file_read (const InputFile *file, void *data, size_t size, uint64_t offset);
bool input_file_is_at (const InputFile *file, const char *path);

/* Says that the file is cut short or damaged. */
#define fail_corrupt(file, cause) fail_library ((file)->name, "truncated or corrupt", cause)
#define fail_cut_short(file) fail ((file)->name, "truncated or corrupt: the data ends early")

/* A position of one's own, as decoders and processes share the descriptor. */
typedef struct {
  const InputFile *file;
  int64_t position;
} Cursor;

/* Returns what read would. */
int64_t cursor_read (Cursor *cursor, void *data, size_t size);

typedef struct {
  const char *name; /* for messages */
  int fd;           /* of the temporary file */
  char *temporary;  /* its path, if it is to be renamed... */
  char *target;     /* ...to this */
  bool nameless;    /* it is not at that path yet */
  bool replaces;    /* the target exists */
  int stream;       /* otherwise, where it is to be copied */
} OutputFile;

/* Nothing reaches `path` before output_file_commit. A process has one output. */
void output_file_open (OutputFile *file, const char *path);
void output_file_write (OutputFile *file, const void *data, size_t size);
void output_file_write_at (OutputFile *file, const void *data, size_t size, uint64_t offset);
void output_file_commit (OutputFile *file);

/* Removes the open output's temporary file. Safe in a signal handler. */
void output_file_abandon (void);

#endif
