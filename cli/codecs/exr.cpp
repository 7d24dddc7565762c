/* Through OpenEXR's C++ library. libvips cuts floats to half precision and writes none. The C
 * library of 3.1 cannot decode DWA, gets B44 wrong, and writes some rows so that they cannot be
 * read. */
#include <Iex.h>
#include <ImfChannelList.h>
#include <ImfFrameBuffer.h>
#include <ImfHeader.h>
#include <ImfIO.h>
#include <ImfInputPart.h>
#include <ImfMultiPartInputFile.h>
#include <ImfOutputFile.h>
#include <ImfPartType.h>
#include <ImfStandardAttributes.h>
#include <algorithm>
#include <cmath>
#include <memory>
#include <vector>
#include <vips/vips.h>

extern "C" {
#include "codecs/codecs.h"
}

namespace
{

using Names = std::vector<std::string>;

/* Every row of the picture lies in the same buffer. */
template <typename Sample>
Imf::FrameBuffer
frame_for_row (std::vector<Sample> &row, const Names &names, Imf::PixelType type, int left)
{
  Imf::FrameBuffer frame;
  auto step = static_cast<intptr_t> (names.size () * sizeof (Sample));
  for (size_t c = 0; c < names.size (); c++) {
    intptr_t origin = reinterpret_cast<intptr_t> (row.data () + c) - left * step;
    frame.insert (names[c], Imf::Slice (type, reinterpret_cast<char *> (origin), step, 0));
  }
  return frame;
}

BbRect
rect_of (const Imath::Box2i &box)
{
  return {box.min.x, box.min.y, box.size ().x + 1, box.size ().y + 1};
}

Imath::Box2i
box_of (const BbRect &rect)
{
  return {{rect.x, rect.y}, {rect.x + rect.width - 1, rect.y + rect.height - 1}};
}

/* ---- Reading ---- */

struct Source : Imf::IStream {
  Cursor cursor;
  uint64_t &accounted;
  bool ran_out = false;

  explicit Source (Input *input)
      : Imf::IStream (input->file->name), cursor{input->file, 0}, accounted (input->accounted)
  {
  }

  bool
  read (char *data, int size) override
  {
    if (size < 0 || cursor_read (&cursor, data, size) != size) {
      ran_out = true;
      throw Iex::InputExc ("the data ends early");
    }
    accounted = std::max<uint64_t> (accounted, cursor.position);
    return true;
  }

  uint64_t
  tellg () override
  {
    return cursor.position;
  }

  void
  seekg (uint64_t position) override
  {
    cursor.position = static_cast<int64_t> (position);
  }
};

struct Exr {
  Source source;
  Imf::MultiPartInputFile file{source, 0};
  std::unique_ptr<Imf::InputPart> part;
  BbRect stored{}, shown{};
  size_t channels = 0;
  std::vector<float> row;

  explicit Exr (Input *input) : source (input)
  {
  }
};

/* What lies outside the data window is transparent black. */
bool
read_row (void *user, int y, void *pixels)
try {
  auto *exr = static_cast<Exr *> (user);
  const BbRect &stored = exr->stored;
  const BbRect &shown = exr->shown;
  auto *to = static_cast<float *> (pixels);
  std::fill_n (to, shown.width * exr->channels, 0);
  int left = std::max (stored.x, shown.x);
  int right = std::min (stored.x + stored.width, shown.x + shown.width);
  y += shown.y;
  if (y >= stored.y && y < stored.y + stored.height && left < right) {
    /* From 3.3 on, OpenEXR reads past a small file's end for its header, and so takes no notice. */
    exr->source.ran_out = false;
    exr->part->readPixels (y);
    if (exr->source.ran_out)
      return fail_cut_short (exr->source.cursor.file);
    std::copy_n (&exr->row[(left - stored.x) * exr->channels], (right - left) * exr->channels,
                 to + (left - shown.x) * exr->channels);
  }
  return true;
} catch (const std::exception &error) {
  return fail_corrupt (static_cast<Exr *> (user)->source.cursor.file, error.what ());
}

/* Empty after fail(). */
Names
choose_channels (Input *input, const Imf::ChannelList &list)
{
  Names all;
  for (auto channel = list.begin (); channel != list.end (); ++channel) {
    all.emplace_back (channel.name ());
    if (channel.channel ().xSampling != 1 || channel.channel ().ySampling != 1) {
      fail (input->file->name, "OpenEXR files with subsampled channels are not supported");
      return {};
    }
  }
  auto has = [&list] (const char *name) { return list.findChannel (name) != nullptr; };
  Names names = has ("R") && has ("G") && has ("B") ? Names{"R", "G", "B"}
                : has ("Y") && !has ("RY")          ? Names{"Y"}
                : all.size () == 1                  ? all
                                                    : Names{};
  if (names.empty ()) {
    fail (input->file->name, "has neither R, G and B channels nor a Y channel alone");
    return {};
  }
  if (all.size () > 1 && has ("A"))
    names.emplace_back ("A");
  if (all.size () > names.size ())
    input->unread = "other channels";
  input->half = std::all_of (names.begin (), names.end (), [&list] (const std::string &name) {
    return list[name].type == Imf::HALF;
  });
  return names;
}

void
read_attributes (Input *input, const Exr &exr, const Imf::Header &header)
{
  input->exr.x = exr.shown.x;
  input->exr.y = exr.shown.y;
  input->exr.pixel_aspect = header.pixelAspectRatio ();
  if (box_of (exr.shown) != header.displayWindow ())
    input->exr.frame = rect_of (header.displayWindow ());
  Imath::Box2i both = box_of (exr.shown);
  both.extendBy (header.dataWindow ());
  if (both != box_of (exr.shown))
    input->unread = "pixels outside the frame";
  if (header.hasPreviewImage ())
    input->dropped |= DROPPED_PREVIEW;
  if (header.hasTileDescription () && header.tileDescription ().mode != Imf::ONE_LEVEL)
    input->unread = "smaller levels";
  if (exr.file.parts () > 1)
    input->unread = "other parts";
  if (Imf::hasChromaticities (header)) {
    const Imf::Chromaticities &c = Imf::chromaticities (header);
    double xy[] = {c.red.x,  c.red.y,  c.green.x, c.green.y,
                   c.blue.x, c.blue.y, c.white.x, c.white.y};
    input->tag = color_tag_from_gamma (xy, 1);
  }
}

/* ---- Writing ---- */

struct Sink : Imf::OStream {
  OutputFile *file;
  uint64_t position = 0;

  explicit Sink (OutputFile *output) : Imf::OStream (output->name), file (output)
  {
  }

  void
  write (const char *data, int size) override
  {
    output_file_write_at (file, data, size, position);
    position += size;
  }

  uint64_t
  tellp () override
  {
    return position;
  }

  void
  seekp (uint64_t to) override
  {
    position = to;
  }
};

Imf::Header
header_for (const Result *result)
{
  const ExrHeader &old = result->input->exr;
  BbRect data = {old.x, old.y, result->width, result->height};
  /* In a frame, the picture stays where it was when the result grows round it. */
  if (old.frame.width) {
    data.x += result->x;
    data.y += result->y;
  }
  Imf::Header header (box_of (old.frame.width ? old.frame : data), box_of (data),
                      old.pixel_aspect > 0 ? old.pixel_aspect : 1);
  header.compression () = Imf::ZIPS_COMPRESSION;
  if (result->layout.tag.set) {
    auto point = [result] (size_t i) {
      return Imath::V2f (result->layout.tag.xy[2 * i], result->layout.tag.xy[2 * i + 1]);
    };
    Imf::addChromaticities (header, {point (0), point (1), point (2), point (3)});
  }
  return header;
}

template <typename Sample>
void
write_rows (Result *result, OutputFile *file, Imf::PixelType type)
{
  const char *grey = result->input->exr.grey_name;
  Names names = result->layout.model == MODEL_RGB
                    ? Names{"R", "G", "B"}
                    : Names{*grey && !result->layout.alpha ? grey : "Y"};
  if (result->layout.alpha)
    names.emplace_back ("A");
  Imf::Header header = header_for (result);
  for (const std::string &name : names)
    header.channels ().insert (name, Imf::Channel (type));

  Sink sink (file);
  std::vector<Sample> row (result->width * names.size ());
  Imf::OutputFile output (sink, header, 0);
  output.setFrameBuffer (frame_for_row (row, names, type, header.dataWindow ().min.x));
  for (int y = 0; y < result->height; y++) {
    const auto *floats = static_cast<const float *> (result_next_row (result));
    std::copy_n (floats, row.size (), row.begin ());
    output.writePixels (1);
  }
}

} // namespace

bool
exr_open (Input *input)
try {
  auto exr = std::make_unique<Exr> (input);
  const Imf::Header &header = exr->file.header (0);
  if (header.hasType () && Imf::isDeepData (header.type ()))
    return fail (input->file->name, "deep OpenEXR files are not supported");
  exr->stored = rect_of (header.dataWindow ());
  exr->shown = input->wishes.keep_window ? exr->stored : rect_of (header.displayWindow ());
  Names names = choose_channels (input, header.channels ());
  if (names.empty () || !input_check_size (input, exr->stored.width, exr->stored.height) ||
      !input_check_size (input, exr->shown.width, exr->shown.height))
    return false;
  read_attributes (input, *exr, header);
  if (names.size () == 1)
    g_strlcpy (input->exr.grey_name, names[0].c_str (), sizeof input->exr.grey_name);

  exr->channels = names.size ();
  exr->row.resize (exr->stored.width * exr->channels);
  exr->part = std::make_unique<Imf::InputPart> (exr->file, 0);
  exr->part->setFrameBuffer (frame_for_row (exr->row, names, Imf::FLOAT, exr->stored.x));

  Layout layout{};
  layout.model = names.size () >= 3 ? MODEL_RGB : MODEL_GREY;
  layout.sample = BB_F32;
  layout.alpha = layout.premultiplied = names.size () % 2 == 0;
  BbRect shown = exr->shown;
  input->picture = codec_image_new (
      shown.width, shown.height, &layout,
      {read_row, exr.release (), [] (void *user) { delete static_cast<Exr *> (user); }});
  return true;
} catch (const std::exception &error) {
  return fail_corrupt (input->file, error.what ());
}

void
exr_write (Result *result, OutputFile *file)
try {
  result->input->half ? write_rows<half> (result, file, Imf::HALF)
                      : write_rows<float> (result, file, Imf::FLOAT);
} catch (const std::exception &error) {
  fail_library (file->name, "cannot write", error.what ());
}
