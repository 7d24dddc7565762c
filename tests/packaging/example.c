/* Another project's program: blurs 40x30 RGB pixels from standard input to standard output. */
#include <stdio.h>

#include <boxblur.h>

enum { w = 40, h = 30 };

int
main (void)
{
  static unsigned char p[w * h * 3];
  if (fread (p, sizeof p, 1, stdin) != 1)
    return 1;

  // clang-format off
  // NOLINTBEGIN(bugprone-implicit-widening-of-multiplication-result): the manual's own words
  BbImage in = { .pixels = p, .width = w, .height = h, .stride = w * 3, .channels = 3, .sample = BB_U8 };
  BbImage out = in;  /* BB_U16 and BB_F32 likewise */
  BbBlur blur = { .size_x = 31, .size_y = 31, .passes = 3, .edge_x = BB_EDGE_MIRROR, .edge_y = BB_EDGE_MIRROR };
  if (bb_blur (&in, &out, &blur, &(BbRun) { .threads = 1 }) != BB_OK) { return 1; }
  // NOLINTEND(bugprone-implicit-widening-of-multiplication-result)
  // clang-format on

  return fwrite (p, sizeof p, 1, stdout) != 1;
}
