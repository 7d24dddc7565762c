/* Fuzzes the command's readers, from a file's bytes to its pixels and its sifted metadata. The
 * content picks the reader, so the seeds decide which one a run is about. */
#include "codecs/codecs.h"

#include <unistd.h>

enum { MAX_PIXELS = 1 << 16 };

int LLVMFuzzerTestOneInput (const uint8_t *data, size_t size);

static void
read_page (Input *input, int index)
{
  Page page;
  if (input_open_page (input, index, &page, TO_READ) && page_load_into_memory (input, &page)) {
    g_assert_cmpuint (VIPS_IMAGE_SIZEOF_PEL (page.image), ==, layout_pixel_size (&page.layout));
    Metadata metadata;
    metadata_sift (&metadata, page.image, true);
    metadata_clear (&metadata);
  }
  page_close (&page);
}

int
LLVMFuzzerTestOneInput (const uint8_t *data, size_t size)
{
  static FILE *copy;
  if (!copy)
    g_assert_true ((copy = tmpfile ()) && codecs_init ("fuzz-files"));
  /* The bytes stay where the sanitizer guards them, instead of being mapped. */
  InputFile file = {"input", fileno (copy), {data, size}};
  g_assert_true (pwrite (file.fd, data, size, 0) == (ssize_t) size);
  report_init (true, true);

  Input input;
  bool opened = input_open (&input, &file, &(InputWishes){.max_pixels = MAX_PIXELS});
  g_assert_true (opened || has_failed ());
  for (int i = 0; i < input.page_count && !has_failed (); i++)
    read_page (&input, i);
  input_close (&input);
  vips_error_clear ();
  return 0;
}
