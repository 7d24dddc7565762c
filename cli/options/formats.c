#include "options/formats.h"

#include <string.h>

enum {
  PLAIN = HOLDS_GREY | HOLDS_RGB,
  DEEP = HOLDS_U8 | HOLDS_U16,
  RGBA8 = HOLDS_RGB | HOLDS_STRAIGHT | HOLDS_U8,
  PRINT = PLAIN | HOLDS_CMYK | HOLDS_PROFILE,
  SCREEN = RGBA8 | HOLDS_U16 | HOLDS_PROFILE | HOLDS_CICP,
  LIGHT = HOLDS_RGB | HOLDS_F32 | HOLDS_PRIMARIES
};

static const Format formats[] = {
    {FORMAT_JPEG, "JPEG", {"jpg", "jpeg", "jpe", "jfif"}, PRINT | HOLDS_U8, 65500},
    {FORMAT_PNG, "PNG", {"png"}, SCREEN | HOLDS_GREY, 0},
    {FORMAT_TIFF, "TIFF", {"tif", "tiff"}, PRINT | HOLDS_ALPHA | DEEP | HOLDS_F32 | HOLDS_PAGES, 0},
    {FORMAT_WEBP, "WebP", {"webp"}, RGBA8 | HOLDS_PROFILE | HOLDS_FRAMES, 16383},
    {FORMAT_GIF, "GIF", {"gif"}, RGBA8 | HOLDS_FRAMES, 65535},
    {FORMAT_AVIF, "AVIF", {"avif"}, SCREEN, 16384},
    {FORMAT_HEIC, "HEIC", {"heic", "heif"}, SCREEN, 16384},
    {FORMAT_JXL, "JPEG XL", {"jxl"}, SCREEN | HOLDS_GREY | HOLDS_F32, 0},
    {FORMAT_HDR, "Radiance HDR", {"hdr"}, LIGHT, 0},
    {FORMAT_BMP, "BMP", {"bmp"}, RGBA8 | HOLDS_PROFILE, 0},
    {FORMAT_TGA, "TGA", {"tga"}, RGBA8 | HOLDS_GREY, 65535},
    {FORMAT_PSD, "PSD", {"psd"}, PRINT | HOLDS_STRAIGHT | DEEP, 30000},
    {FORMAT_EXR, "OpenEXR", {"exr"}, LIGHT | HOLDS_GREY | HOLDS_PREMULTIPLIED | HOLDS_WINDOW, 0},
    {FORMAT_PBM, "PBM", {"pbm"}, HOLDS_GREY | HOLDS_U8, 0},
    {FORMAT_PNM, "PGM", {"pgm"}, HOLDS_GREY | DEEP, 0},
    {FORMAT_PNM, "PPM", {"ppm"}, HOLDS_RGB | DEEP, 0},
    {FORMAT_PNM, "PNM", {"pnm"}, PLAIN | DEEP, 0},
    {FORMAT_PFM, "PFM", {"pfm"}, PLAIN | HOLDS_F32, 0},
};

const Format *
format_for_extension (const char *extension)
{
  for (size_t i = 0; i < G_N_ELEMENTS (formats); i++)
    for (const char *const *known = formats[i].extensions; *known; known++)
      if (g_ascii_strcasecmp (*known, extension) == 0)
        return &formats[i];
  return NULL;
}

const Format *
format_for_path (const char *path)
{
  const char *dot = strrchr (path, '.');
  return dot ? format_for_extension (dot + 1) : NULL;
}

char *
format_list_extensions (void)
{
  GString *list = g_string_new (NULL);
  for (size_t i = 0; i < G_N_ELEMENTS (formats); i++)
    for (const char *const *known = formats[i].extensions; *known; known++)
      g_string_append_printf (list, "%s%s", list->len ? " " : "", *known);
  return g_string_free (list, FALSE);
}
