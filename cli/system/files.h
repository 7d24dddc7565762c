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

bool input_file_open (InputFile *file, const char *path);
void input_file_close (InputFile *file);
bool input_file_read (const InputFile *file, void *data, size_t size, uint64_t offset);
bool input_file_is_at (const InputFile *file, const char *path);

/* Says that the file is cut short or damaged. */
bool fail_corrupt (const InputFile *file, const char *cause);
bool fail_cut_short (const InputFile *file);

/* A position of one's own, as decoders and processes share the descriptor. Both functions return
 * what read and lseek would. */
typedef struct {
  const InputFile *file;
  int64_t position;
} Cursor;

int64_t cursor_read (Cursor *cursor, void *data, size_t size);
int64_t cursor_seek (Cursor *cursor, int64_t offset, int whence);

typedef struct {
  const char *name; /* for messages */
  int fd;           /* of the temporary file */
  char *temporary;  /* its path, if it is to be renamed... */
  char *target;     /* ...to this */
  bool replaces;    /* the target exists */
  int stream;       /* otherwise, where it is to be copied */
} OutputFile;

/* Nothing reaches `path` before output_file_commit. One output may be open at a time, and needs
 * output_file_close whatever happened. */
bool output_file_open (OutputFile *file, const char *path);
bool output_file_write (OutputFile *file, const void *data, size_t size);
bool output_file_write_at (OutputFile *file, const void *data, size_t size, uint64_t offset);
bool output_file_commit (OutputFile *file);
void output_file_close (OutputFile *file);

/* Removes the open output's temporary file. Safe in a signal handler. */
void output_file_abandon (void);

#endif
