#include "system/files.h"

#include "system/report.h"

#include <errno.h>
#include <fcntl.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAX_SYMLINK_DEPTH = 40 };

static _Atomic (const char *) pending_temporary;

static bool
write_all (int fd, const void *data, size_t size)
{
  for (const char *next = data; size > 0;) {
    ssize_t written = write (fd, next, size);
    if (written < 0)
      return false;
    next += written;
    size -= written;
  }
  return true;
}

static bool
copy_all (int from, int to)
{
  char buffer[1 << 16];
  ssize_t size;
  while ((size = read (from, buffer, sizeof buffer)) > 0)
    if (!write_all (to, buffer, size))
      return false;
  return size == 0;
}

static int
open_nameless_file (const char *subject)
{
  g_autofree char *path = g_build_filename (g_get_tmp_dir (), "boxblur-XXXXXX", NULL);
  int fd = g_mkstemp (path);
  if (fd < 0)
    fail (subject, "cannot make a file in %s: %s", g_get_tmp_dir (), g_strerror (errno));
  unlink (path);
  return fd;
}

/* ---- Input ---- */

/* The file stays open and mapped for the life of the process. */
void
input_file_open (InputFile *file, const char *path)
{
  bool is_stdin = strcmp (path, "-") == 0;
  *file = (InputFile){.name = is_stdin ? "standard input" : path,
                      .fd = is_stdin ? dup (STDIN_FILENO) : open (path, O_RDONLY)};
  struct stat status = {0};
  if (file->fd < 0 || fstat (file->fd, &status) != 0)
    fail_errno (file->name, "cannot open");
  if (isatty (file->fd))
    fail (file->name, "is a terminal, not an image");
  if (!S_ISREG (status.st_mode) || lseek (file->fd, 0, SEEK_CUR) != 0) {
    int stream = file->fd;
    file->fd = open_nameless_file (file->name);
    if (!copy_all (stream, file->fd))
      fail_errno (file->name, "cannot read");
  }

  off_t size = lseek (file->fd, 0, SEEK_END);
  if (size == 0)
    fail (file->name, "the file is empty");
  void *bytes = mmap (NULL, size, PROT_READ, MAP_PRIVATE, file->fd, 0);
  if (bytes == MAP_FAILED)
    fail_errno (file->name, "cannot read");
  file->data = (Span){bytes, size};
}

int64_t
cursor_read (Cursor *cursor, void *data, size_t size)
{
  size = span_part (cursor->file->data, cursor->position, size).size;
  ssize_t got = size ? pread (cursor->file->fd, data, size, cursor->position) : 0;
  if (got < 0)
    fail_errno (cursor->file->name, "cannot read");
  else
    cursor->position += got;
  return got;
}

bool
input_file_read (const InputFile *file, void *data, size_t size, uint64_t offset)
{
  Cursor cursor = {file, (int64_t) offset};
  for (int64_t done = 0, got; done < (int64_t) size; done += got)
    if ((got = cursor_read (&cursor, (char *) data + done, size - done)) <= 0)
      return fail_cut_short (file);
  return true;
}

bool
input_file_is_at (const InputFile *file, const char *path)
{
  struct stat ours;
  struct stat theirs;
  return fstat (file->fd, &ours) == 0 && stat (path, &theirs) == 0 &&
         ours.st_dev == theirs.st_dev && ours.st_ino == theirs.st_ino;
}

/* ---- Output ---- */

/* Renaming onto a link would replace the link, not the file. Unlike realpath, this also follows
 * a link whose target does not exist yet. */
static char *
follow_symlinks (const char *path)
{
  char *target = g_strdup (path);
  for (int depth = 0; depth < MAX_SYMLINK_DEPTH; depth++) {
    g_autofree char *link = g_file_read_link (target, NULL);
    if (!link)
      break;
    g_autofree char *directory = g_path_get_dirname (target);
    g_free (target);
    target = g_path_is_absolute (link) ? g_strdup (link) : g_build_filename (directory, link, NULL);
  }
  return target;
}

/* Where the system can, the file has no name until it is whole, so that not even SIGKILL leaves it
 * behind. It then gets one through its link in /proc. */
static void
open_beside_target (OutputFile *file, const struct stat *old)
{
  g_autofree char *directory = g_path_get_dirname (file->target);
  g_autofree char *unique = g_uuid_string_random ();
  int mode = old ? 0600 : 0666;
  /* Named before it exists, so that no signal finds a file that it cannot remove. */
  pending_temporary = file->temporary = g_strdup_printf ("%s/.boxblur-%s", directory, unique);
#ifdef O_TMPFILE
  if (access ("/proc/self/fd", F_OK) == 0)
    file->fd = open (directory, O_RDWR | O_TMPFILE, mode);
#endif
  file->nameless = file->fd >= 0;
  if (!file->nameless && (file->fd = open (file->temporary, O_RDWR | O_CREAT | O_EXCL, mode)) < 0)
    fail_errno (file->name, "cannot write");
  file->replaces = old != NULL;

  /* Only root may give a file away, and some file systems have no modes: neither is an error. */
  if (old) {
    G_GNUC_UNUSED bool owned =
        fchown (file->fd, old->st_uid, old->st_gid) == 0 || fchown (file->fd, -1, old->st_gid) == 0;
    fchmod (file->fd, old->st_mode & 0777);
  }
}

static void
open_for_stream (OutputFile *file, int stream)
{
  file->stream = stream;
  if (stream < 0)
    fail_errno (file->name, "cannot write");
  if (isatty (stream))
    fail (file->name, "is a terminal; send the image to a file or a pipe");
  file->fd = open_nameless_file (file->name);
}

void
output_file_open (OutputFile *file, const char *path)
{
  bool is_stdout = strcmp (path, "-") == 0;
  *file = (OutputFile){.name = is_stdout ? "standard output" : path, .fd = -1};
  struct stat old;
  bool exists = !is_stdout && stat (path, &old) == 0;
  if (is_stdout || (exists && !S_ISREG (old.st_mode))) {
    open_for_stream (file, is_stdout ? STDOUT_FILENO : open (path, O_WRONLY));
    return;
  }
  if (exists ? access (path, W_OK) != 0 : errno != ENOENT)
    fail_errno (path, "cannot write");
  file->target = follow_symlinks (path);
  open_beside_target (file, exists ? &old : NULL);
}

void
output_file_write (OutputFile *file, const void *data, size_t size)
{
  if (!write_all (file->fd, data, size))
    fail_errno (file->name, "cannot write");
}

void
output_file_write_at (OutputFile *file, const void *data, size_t size, uint64_t offset)
{
  if (lseek (file->fd, (off_t) offset, SEEK_SET) < 0)
    fail_errno (file->name, "cannot write");
  output_file_write (file, data, size);
}

/* An old file is given up only once the new one is on the disk. */
static bool
move_into_place (const OutputFile *file)
{
  g_autofree char *link = g_strdup_printf ("/proc/self/fd/%d", file->fd);
  return (!file->replaces || fsync (file->fd) == 0) &&
         (!file->nameless ||
          linkat (AT_FDCWD, link, AT_FDCWD, file->temporary, AT_SYMLINK_FOLLOW) == 0) &&
         close (file->fd) == 0 && rename (file->temporary, file->target) == 0;
}

void
output_file_commit (OutputFile *file)
{
  if (file->temporary ? !move_into_place (file)
                      : lseek (file->fd, 0, SEEK_SET) != 0 || !copy_all (file->fd, file->stream))
    fail_errno (file->name, "cannot write");
  pending_temporary = NULL;
  g_free (file->temporary);
  g_free (file->target);
}

void
output_file_abandon (void)
{
  const char *temporary = pending_temporary;
  if (temporary)
    unlink (temporary);
}
