#include "task.h"

#include "codecs/codecs.h"
#include "report.h"

typedef struct {
  Page page;
  BbImage image;
  BbSource source;
} Map;

/* The core reads a map's rows in any order, so it is held in memory. */
static bool
map_load (Map *map, const InputFile *file, double max_pixels)
{
  Input input;
  bool loaded = input_open (&input, file, max_pixels, false) &&
                input_open_page (&input, 0, &map->page) &&
                page_load_into_memory (&input, &map->page);
  input_close (&input);
  if (!loaded || has_failed ())
    return false;

  const Layout *layout = &map->page.layout;
  VipsImage *image = map->page.image;
  if (layout->model == MODEL_CMYK)
    return fail (file->name, "a map must be grey or RGB, not CMYK");
  map->image = (BbImage){.pixels = VIPS_IMAGE_ADDR (image, 0, 0),
                         .width = image->Xsize,
                         .height = image->Ysize,
                         .stride = (ptrdiff_t) VIPS_IMAGE_SIZEOF_LINE (image),
                         .channels = image->Bands,
                         .sample = layout->sample,
                         .alpha = layout->alpha};
  bb_source_from_image (&map->source, &map->image);
  return true;
}

bool
task_check_map (const Options *options, const InputFile *file)
{
  Map map = {0};
  bool loaded = map_load (&map, file, options->max_pixels);
  page_close (&map.page);
  return loaded;
}

static int
count_pages_held (const Input *input, const Format *format)
{
  bool all =
      format_holds (format, HOLDS_PAGES) || (format_holds (format, HOLDS_FRAMES) && input->uniform);
  return all ? input->page_count : 1;
}

/* Says what of the input the output will lack, and refuses to lose it for good. */
static bool
report_omissions (const Result *result, const Task *task)
{
  const Input *input = result->input;
  const Layout *layout = &result->original.layout;
  const char *name = input->file->name;
  const char *format = result->format->name;
  bool drops_pages = result->page_count < input->page_count;

  if ((drops_pages || input->unread) && input_file_is_at (input->file, task->output))
    return fail (name, "writing over it would lose its %s; choose another output",
                 drops_pages ? "other pages" : input->unread);

  if (drops_pages)
    note (name, "took the first of %d pages: %s", input->page_count,
          format_holds (result->format, HOLDS_FRAMES) ? "they differ in size or channels"
                                                      : "the output format holds one");
  if (input->unread)
    note (name, "took the main picture; the output lacks its %s", input->unread);
  if (input->bad_profile)
    note (name, "ignored an ICC profile that is damaged or is for other colours");
  if (layout->alpha && !result->layout.alpha)
    note (name, "laid the result over white, as %s has no transparency", format);
  if (layout->model == MODEL_CMYK && result->layout.model != MODEL_CMYK)
    note (name, "converted the result from CMYK, which %s cannot hold", format);
  return true;
}

static bool
write_result (const Options *options, const Task *task, const Recipe *recipe, Input *input,
              OutputFile *output)
{
  const Format *format = options_format_for (options, task);
  if (!format)
    return fail (task->input, "its extension names no format to write; give --format");

  Result result = {.recipe = recipe,
                   .input = input,
                   .format = format,
                   .quality = options->quality,
                   .page_count = count_pages_held (input, format)};
  bool written = result_start_page (&result, 0) && report_omissions (&result, task) &&
                 output_file_open (output, task->output) && writer_for (format) (&result, output);
  result_clear (&result);
  return written;
}

static bool
convert_file (const Options *options, const Task *task, const Recipe *recipe)
{
  InputFile file;
  Input input = {0};
  OutputFile output = {.fd = -1, .stream = -1};

  bool written = input_file_open (&file, task->input) &&
                 input_open (&input, &file, options->max_pixels, recipe->effect->grows) &&
                 write_result (options, task, recipe, &input, &output);
  /* Some decoders own up to damage only as they close. */
  input_close (&input);
  written = written && !has_failed () && output_file_commit (&output);

  output_file_close (&output);
  input_file_close (&file);
  progress_clear ();
  return written;
}

bool
task_run (const Options *options, const Task *task, const InputFile *map_file, int threads)
{
  Recipe recipe = {options->effect, options->settings, threads};
  Map map = {0};
  for (int i = 0; i < recipe.effect->param_count; i++)
    if (bb_effect_param (recipe.effect, i)->type == BB_PARAM_MAP)
      bb_param_set_map (bb_effect_param (recipe.effect, i), &recipe.settings, &map.source);

  bool done = (!map_file || map_load (&map, map_file, options->max_pixels)) &&
              convert_file (options, task, &recipe);
  page_close (&map.page);
  return done;
}
