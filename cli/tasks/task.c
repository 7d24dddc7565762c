#include "tasks/task.h"

#include "codecs/codecs.h"
#include "input/guide.h"

#include <binding.h>

/* ---- Maps and masks ---- */

static bool
load_guides (const Options *options, const InputFile *files, const Page *subject, Guide *guides)
{
  for (GuideKind kind = 0; kind < GUIDE_KINDS; kind++)
    if (options->guides[kind] &&
        !guide_load (&guides[kind], kind, &files[kind], options->max_pixels, subject))
      return false;
  return true;
}

static void
close_guides (Guide *guides)
{
  for (GuideKind kind = 0; kind < GUIDE_KINDS; kind++)
    page_close (&guides[kind].page);
}

bool
task_check_guides (const Options *options, const InputFile *files)
{
  Guide guides[GUIDE_KINDS] = {0};
  bool loaded = load_guides (options, files, NULL, guides);
  close_guides (guides);
  return loaded;
}

/* ---- What of the input the output lacks ---- */

static int
count_pages_held (const Input *input, const Format *format)
{
  bool all =
      format_holds (format, HOLDS_PAGES) || (format_holds (format, HOLDS_FRAMES) && input->uniform);
  return all ? input->page_count : 1;
}

static bool
refuse_loss_for_good (const Result *result, const Task *task)
{
  const Input *input = result->input;
  bool clips = result->original.layout.sample == BB_F32 && result->layout.sample != BB_F32;
  const char *lost = result->page_count < input->page_count ? "other pages"
                     : input->unread                        ? input->unread
                     : clips                                ? "light above white"
                                                            : NULL;
  return !lost || !input_file_is_at (input->file, task->output) ||
         fail (input->file->name, "writing over it would lose its %s; choose another output", lost);
}

static void
note_conversions (const Result *result)
{
  const Layout *layout = &result->original.layout;
  const char *name = result->input->file->name;
  const char *format = result->format->name;
  if (layout->alpha && !result->layout.alpha)
    note (name, "laid the result over white, as %s has no transparency", format);
  if (layout->model == MODEL_CMYK && result->layout.model != MODEL_CMYK)
    note (name, "converted the result from CMYK, which %s cannot hold", format);
  if (color_tag_is_hdr (&layout->tag) && !result->layout.tag.set && result->layout.sample != BB_F32)
    note (name, "converted the result from HDR to sRGB, which clips its highlights");
}

static void
note_omissions (const Result *result)
{
  const Input *input = result->input;
  const char *name = input->file->name;
  g_autofree char *dropped = metadata_list_dropped (input->dropped | input->trailing);
  if (result->page_count < input->page_count)
    note (name, "took the first of %d pages: %s", input->page_count,
          format_holds (result->format, HOLDS_FRAMES) ? "they differ in size or channels"
                                                      : "the output format holds one");
  if (input->unread)
    note (name, "took the main picture; the output lacks its %s", input->unread);
  if (input->bad_profile)
    note (name, "ignored an ICC profile that is damaged or is for other colours");
  if (*dropped)
    note (name, "dropped what could show the picture unblurred: %s", dropped);
  note_conversions (result);
}

/* ---- The file's way ---- */

static bool
write_result (Result *result, const Task *task)
{
  OutputFile output = {.fd = -1, .stream = -1};
  /* Asked twice, as some of what a file holds shows only once it has been read to its end. */
  bool written = result_start_page (result, 0) && refuse_loss_for_good (result, task) &&
                 output_file_open (&output, task->output) &&
                 writer_for (result->format) (result, &output) && result_finish (result) &&
                 refuse_loss_for_good (result, task) && output_file_commit (&output);
  output_file_close (&output);
  progress_clear ();
  if (written)
    note_omissions (result);
  result_clear (result);
  return written;
}

static bool
blur_input (const Options *options, const Task *task, const InputFile *guide_files, int threads,
            Input *input)
{
  Page first = {0};
  Guide guides[GUIDE_KINDS] = {0};
  BbMask mask = {.source = &guides[GUIDE_MASK].source, .inverted = options->invert_mask};
  Recipe recipe = {.effect = options->effect,
                   .settings = options->settings,
                   .mask = options->guides[GUIDE_MASK] ? &mask : NULL,
                   .threads = threads};
  bind_map (recipe.effect, &recipe.settings, &guides[GUIDE_MAP].source);

  const Format *format = options_format_for (options, task);
  Result result = {.recipe = &recipe,
                   .input = input,
                   .format = format,
                   .quality = options->quality,
                   .page_count = count_pages_held (input, format)};
  bool written = input_describe_page (input, 0, &first) &&
                 load_guides (options, guide_files, &first, guides) && write_result (&result, task);
  page_close (&first);
  close_guides (guides);
  return written;
}

bool
task_run (const Options *options, const Task *task, const InputFile *guides, int threads)
{
  const Format *format = options_format_for (options, task);
  /* A guide is stretched over the whole frame, so the picture must fill that too. */
  InputWishes wishes = {.max_pixels = options->max_pixels,
                        .add_alpha = options->effect->grows,
                        .keep_premultiplied = true,
                        .keep_window = format && format_holds (format, HOLDS_WINDOW) &&
                                       !options->guides[GUIDE_MAP] && !options->guides[GUIDE_MASK]};
  InputFile file;
  Input input = {0};
  bool written =
      input_file_open (&file, task->input) && input_open (&input, &file, &wishes) &&
      (format ? blur_input (options, task, guides, threads, &input)
              : fail (task->input, "its extension names no format to write; give --format"));
  input_close (&input);
  input_file_close (&file);
  return written;
}
