#include "tasks/task.h"

#include "codecs/codecs.h"
#include "input/guide.h"

#include <binding.h>

/* ---- Maps and masks ---- */

static void
load_guides (const Options *options, const InputFile *files, const Page *subject, Guide *guides)
{
  for (GuideKind kind = 0; kind < GUIDE_KINDS; kind++)
    if (options->guides[kind])
      guide_load (&guides[kind], kind, &files[kind], options->max_pixels, subject);
}

void
task_check_guides (const Options *options, const InputFile *guides)
{
  load_guides (options, guides, NULL, (Guide[GUIDE_KINDS]){0});
}

/* ---- What of the input the output lacks ---- */

static int
count_pages_held (const Input *input, const Format *format)
{
  bool all =
      format_holds (format, HOLDS_PAGES) || (format_holds (format, HOLDS_FRAMES) && input->uniform);
  return all ? input->page_count : 1;
}

/* The Dropped flags, once the file has been read to its end. */
static unsigned
find_dropped (const Input *input)
{
  bool has_more = input->accounted + SMALLEST_PICTURE <= input->file->data.size;
  return input->dropped | (has_more && !input->unread ? DROPPED_UNKNOWN : 0);
}

/* Writing over the input needs its reader to have accounted for all of it, without a warning, and
 * the output to hold all that was read. Only previews and sifted metadata may go. */
static void
refuse_loss_for_good (const Result *result, const Task *task, unsigned dropped)
{
  const Input *input = result->input;
  const Layout *had = &result->original.layout;
  const Layout *has = &result->layout;
  const char *lost = result->recipe->page_count < input->page_count          ? "other pages"
                     : input->unread                                         ? input->unread
                     : had->sample == BB_F32 && has->sample != BB_F32        ? "light above white"
                     : had->sample > has->sample                             ? "depth"
                     : had->model > has->model                               ? "colours"
                     : had->alpha && !has->alpha && !input->wishes.add_alpha ? "transparency"
                     : input->bad_profile        ? "profile, which cannot be read"
                     : dropped & DROPPED_PATHS   ? "paths"
                     : dropped & DROPPED_UNKNOWN ? "unknown data"
                                                 : NULL;
  if (!input_file_is_at (input->file, task->output))
    return;
  if (*input->warning)
    fail (input->file->name, "may be damaged (%s); choose another output", input->warning);
  if (lost)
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
  if (result->hardened_alpha)
    note (name, "made each pixel clear or opaque, as %s has no soft transparency", format);
  if (result->input->greyed)
    note (name, "turned the colour grey, as the picture is grey");
  FormatId id = result->format->id;
  bool stays_lossless = result->quality == 100 && (id == FORMAT_WEBP || id == FORMAT_JXL);
  if (result->input->lossless && format_for_extension (result->input->lossless) == result->format &&
      !stays_lossless)
    note (name, "is lossless, but the result is lossy; see --quality");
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
  g_autofree char *dropped = metadata_list_dropped (find_dropped (input));
  if (result->recipe->page_count < input->page_count)
    note (name, "took the first of %d pages: %s", input->page_count,
          format_holds (result->format, HOLDS_FRAMES) ? "they differ in size or channels"
                                                      : "the output format holds one");
  if (input->unread)
    note (name, "took the main picture; the output lacks its %s", input->unread);
  if (*input->warning)
    note (name, "may be damaged: %s", input->warning);
  if (input->bad_profile)
    note (name, "ignored an ICC profile that is damaged or is for other colours");
  if (*dropped)
    note (name, "dropped what could show the picture unblurred: %s", dropped);
  note_conversions (result);
}

/* ---- The file's way ---- */

static void
write_result (Result *result, const Task *task)
{
  OutputFile output;
  result_start_page (result, 0);
  /* Asked twice, as some of what a file holds shows only once it has been read to its end. */
  refuse_loss_for_good (result, task, result->input->dropped);
  output_file_open (&output, task->output);
  writer_for (result->format) (result, &output);
  result_finish (result);
  refuse_loss_for_good (result, task, find_dropped (result->input));
  output_file_commit (&output);
  progress_clear ();
  note_omissions (result);
  result_clear (result);
}

static void
blur_input (const Options *options, const Task *task, const InputFile *guide_files, int threads,
            Input *input)
{
  const Format *format = options_format_for (options, task);
  Page first;
  Guide guides[GUIDE_KINDS] = {0};
  BbMask mask = options->mask;
  mask.source = &guides[GUIDE_MASK].source;
  Recipe recipe = {.effect = options->effect,
                   .settings = options->settings,
                   .mask = options->guides[GUIDE_MASK] ? &mask : NULL,
                   .threads = threads,
                   .page_count = count_pages_held (input, format)};
  bind_map (recipe.effect, &recipe.settings,
            options->guides[GUIDE_MAP] ? &guides[GUIDE_MAP].source : NULL);

  input_open_page (input, 0, &first, TO_DESCRIBE);
  load_guides (options, guide_files, &first, guides);
  write_result (
      &(Result){.recipe = &recipe, .input = input, .format = format, .quality = options->quality},
      task);
  page_close (&first);
  for (GuideKind kind = 0; kind < GUIDE_KINDS; kind++)
    page_close (&guides[kind].page);
}

void
task_run (const Options *options, const Task *task, const InputFile *guides, int threads)
{
  const Format *format = options_format_for (options, task);
  /* A guide is stretched over the whole frame, so the picture must fill that too. */
  InputWishes wishes = {.max_pixels = options->max_pixels,
                        .add_alpha = bb_effect_grows (options->effect, &options->settings),
                        .keep_premultiplied = true,
                        .keep_window = format && format_holds (format, HOLDS_WINDOW) &&
                                       !options->guides[GUIDE_MAP] && !options->guides[GUIDE_MASK]};
  InputFile file;
  Input input;
  input_file_open (&file, task->input);
  input_open (&input, &file, &wishes);
  if (format)
    blur_input (options, task, guides, threads, &input);
  else
    fail (task->input, "its extension names no format to write; give --format");
  input_close (&input);
}
