/* Memory and threads that run out, callbacks that fail or cancel, and calls at the same time. */
#include "check.h"
#include "job/job.h"

#include <errno.h>
#include <pthread.h>
#include <stdatomic.h>
#include <string.h>

/* ---- The linker sends the core's calls through these. ---- */

typedef void *(*ThreadMain) (void *);
void *real_malloc (size_t bytes) __asm__("__real_malloc");
void *counted_malloc (size_t bytes) __asm__("__wrap_malloc");
void *counted_calloc (size_t count, size_t size) __asm__("__wrap_calloc");
void real_free (void *memory) __asm__("__real_free");
void counted_free (void *memory) __asm__("__wrap_free");
int real_create (pthread_t *, const pthread_attr_t *, ThreadMain,
                 void *) __asm__("__real_pthread_create");
int counted_create (pthread_t *, const pthread_attr_t *, ThreadMain,
                    void *) __asm__("__wrap_pthread_create");

/* Each countdown fails the call that takes it to zero. */
static atomic_int allocation_countdown, thread_countdown, live_blocks;

void *
counted_malloc (size_t bytes)
{
  if (--allocation_countdown == 0)
    return NULL;
  live_blocks++;
  return real_malloc (bytes);
}

/* A compiler may turn a malloc whose memory is then zeroed into this. */
void *
counted_calloc (size_t count, size_t size)
{
  void *memory = counted_malloc (count * size);
  return memory ? memset (memory, 0, count * size) : NULL;
}

void
counted_free (void *memory)
{
  live_blocks -= memory != NULL;
  real_free (memory);
}

int
counted_create (pthread_t *thread, const pthread_attr_t *attributes, ThreadMain run, void *data)
{
  return --thread_countdown == 0 ? EAGAIN : real_create (thread, attributes, run, data);
}

/* ---- Calls that between them take every engine, in several slabs ---- */

typedef struct {
  const BbEffect *effect;
  BbSettings settings;
  BbImage in, map_image;
  BbSource map;
  BbMask mask; /* if it has a source */
} Call;

static const struct {
  const char *effect;
  BbSample sample;
  bool masked;
  BbBlur blur;
  BbFocus focus;
} cases[] = {
    {"blur", BB_U8, .blur = {.size_x = 5, .size_y = 5, .passes = 3, .edge_y = BB_EDGE_COLOR}},
    {"blur", BB_U8, .blur = {.size_x = 4.5, .size_y = 4.5, .passes = 1, .edge_y = BB_EDGE_WRAP}},
    {"blur", BB_U16, .blur = {.size_x = 9, .size_y = 9, .passes = 1}},
    {"blur", BB_U8, .blur = {.size_x = 9, .size_y = 9, .passes = 2, .linear_light = true}},
    {"blur", BB_U8, .blur = {.size_x = 120.5, .size_y = 9, .passes = 3}},
    {"blur", BB_U16, .blur = {.size_x = 3, .size_y = 1301, .passes = 2, .edge_x = BB_EDGE_SHRINK}},
    {"blur", BB_U8, .blur = {.size_x = 1, .size_y = 1, .passes = 1}},
    {"gaussian", BB_U8, .masked = true},
    {"motion", BB_U8, .masked = true},
    {"sharpen", BB_U8, .masked = false},
    {"shadow", BB_U8, .masked = false},
    {"depth", BB_F32, .masked = false},
    {"tilt-shift", BB_U8, .masked = false},
    {"tilt-shift", BB_F32, .masked = false},
    {"smooth", BB_U8, .masked = true},
    {"smooth", BB_U16, .masked = false},
    {"lens", BB_U8, .masked = false},
    {"lens", BB_U8, .focus = BB_FOCUS_ELLIPSE},
    {"lens", BB_U16, .masked = true, .focus = BB_FOCUS_MAP},
    {"radial", BB_U8, .masked = false},
};

static void
set_up (Call *call, int index)
{
  *call = (Call){.effect = bb_effect_find (cases[index].effect),
                 .settings = defaults_of (cases[index].effect)};
  if (cases[index].blur.passes)
    call->settings.blur = cases[index].blur;
  if (call->effect == bb_effect_find ("motion"))
    call->settings.motion.angle = 30;
  call->in = new_image (130, 2200, 2, cases[index].sample, call->effect->grows);
  fill_with_noise (call->in, index);
  if (cases[index].sample == BB_F32)
    sample_set (&call->in, 5, 2100, 0, 1e9); /* needs a further table, late in the call */
  call->map_image = new_image (4, 4, 1, BB_U8, false);
  fill (call->map_image, (double[]){200});
  bb_source_from_image (&call->map, &call->map_image);
  if (bb_effect_find_param (call->effect, "map"))
    bb_param_set_map (bb_effect_find_param (call->effect, "map"), &call->settings, &call->map);
  if (call->effect == bb_effect_find ("lens")) {
    call->settings.lens.size = 4;
    call->settings.lens.focus = cases[index].focus;
  }
  call->mask.margin = cases[index].sample == BB_U16 ? 2 : 0;
  call->mask.source = cases[index].masked ? &call->map : NULL;
}

static BbStatus
run_in_place (const Call *call, BbImage image, BbRun run)
{
  run.mask = call->mask.source ? &call->mask : NULL;
  return bb_apply (call->effect, &call->settings, &image, &image, &run);
}

static BbImage
expected_of (const Call *call)
{
  BbImage image = copy_of (call->in);
  g_assert_cmpint (run_in_place (call, image, (BbRun){.threads = 1}), ==, BB_OK);
  return image;
}

static double
square (double stored, int channel, void *user)
{
  (void) user;
  return stored * ABS (stored) * (channel ? 1 : stored * stored);
}

static void
test_each_allocation_fails (const void *index)
{
  Call call;
  set_up (&call, GPOINTER_TO_INT (index));
  BbImage image = copy_of (call.in);
  BbStatus status = BB_ERROR_MEMORY;
  int failing = 0;
  while (status != BB_OK) {
    const int blocks_before = live_blocks;
    BbCurve *curve = bb_curve_new (square, NULL);
    BbError error = {""};
    image.curve = call.in.sample == BB_U8 ? curve : bb_curve_linear ();
    allocation_countdown = ++failing;
    status = run_in_place (&call, image, (BbRun){.threads = 2, .error = &error});
    const bool failed = allocation_countdown <= 0;
    allocation_countdown = 0;
    bb_curve_free (curve);
    g_assert_cmpint (live_blocks, ==, blocks_before);
    g_assert_cmpint (status, ==, failed ? BB_ERROR_MEMORY : BB_OK);
    if (failed) {
      g_assert_cmpstr (error.message, ==, "out of memory");
      assert_same (image, call.in);
    }
  }
  g_assert_cmpint (failing, >, 1);
  g_test_message ("%d allocations", failing - 1);
}

static void
test_curve_without_memory (void)
{
  allocation_countdown = 1;
  g_assert_null (bb_curve_new (square, NULL));
}

static void
test_threads_cannot_start (const void *index)
{
  Call call;
  set_up (&call, GPOINTER_TO_INT (index));
  BbImage expected = expected_of (&call);
  for (int failing = 1; failing <= 2; failing++) {
    BbImage image = copy_of (call.in);
    thread_countdown = failing;
    g_assert_cmpint (run_in_place (&call, image, (BbRun){.threads = 3}), ==, BB_OK);
    g_assert_cmpint (thread_countdown, >=, 0); /* it stops asking */
    if (failing == 1 && call.settings.blur.size_x != 1)
      g_assert_cmpint (thread_countdown, ==, 0);
    assert_same (image, expected);
  }
  thread_countdown = 0;
}

typedef struct {
  const BbImage *image;
  GThread *caller;
  int countdown; /* over all three callbacks */
  BbStatus cause;
  double progress;
} Stream;

static bool
goes_on (Stream *stream, BbStatus cause)
{
  g_assert_true (g_thread_self () == stream->caller);
  g_assert_cmpint (stream->cause, ==, BB_OK);
  if (--stream->countdown == 0)
    stream->cause = cause;
  return stream->countdown != 0;
}

static bool
read_stream (void *user, const BbRect *rect, void *pixels, ptrdiff_t stride)
{
  BbSource source;
  bb_source_from_image (&source, ((Stream *) user)->image);
  return goes_on (user, BB_ERROR_SOURCE) && source.read (source.user, rect, pixels, stride);
}

static bool
write_stream (void *user, const BbRect *rect, const void *pixels, ptrdiff_t stride)
{
  g_assert_true (rect->height > 0 && pixels && stride > 0);
  return goes_on (user, BB_ERROR_SINK);
}

static bool
note_progress (void *user, double fraction)
{
  Stream *stream = user;
  g_assert_true (fraction >= stream->progress && fraction <= 1);
  stream->progress = fraction;
  return fraction == 1 || goes_on (stream, BB_CANCELLED);
}

static void
test_callbacks_stop_the_call (const void *index)
{
  Call call;
  set_up (&call, GPOINTER_TO_INT (index));
  unsigned causes = 0;
  for (int failing = 1; !(causes & 1U << BB_OK); failing += 1 + failing / 24) {
    Stream stream = {.image = &call.in, .caller = g_thread_self (), .countdown = failing};
    BbSource source;
    bb_source_from_image (&source, &call.in);
    source.read = read_stream;
    source.user = &stream;
    const int blocks_before = live_blocks;
    BbStatus status = bb_render (call.effect, &call.settings, &source, NULL,
                                 &(BbSink){.write = write_stream, .user = &stream},
                                 &(BbRun){.threads = 1 + failing % 2,
                                          .mask = call.mask.source ? &call.mask : NULL,
                                          .progress = note_progress,
                                          .user = &stream});
    g_assert_cmpint (status, ==, stream.cause);
    g_assert_cmpint (stream.progress == 1, ==, status == BB_OK);
    g_assert_cmpint (live_blocks, <=, blocks_before + 1); /* the sRGB tables stay */
    causes |= 1U << status;
  }
  g_assert_true (causes & 1U << BB_CANCELLED && causes & 1U << BB_ERROR_SOURCE);
}

/* Slow enough that the other thread takes every task. */
static bool
write_slowly (void *user, const BbRect *rect, const void *pixels, ptrdiff_t stride)
{
  const Stream *stream = user;
  g_assert_cmpfloat (stream->progress, >=, (double) rect->y / stream->image->height);
  g_usleep (G_USEC_PER_SEC / 50);
  return write_stream (user, rect, pixels, stride);
}

static void
test_progress_keeps_up_with_a_slow_sink (void)
{
  const BbImage image = new_image (1100, 1200, 4, BB_U8, false);
  const BbSettings settings = defaults_of ("blur");
  Stream stream = {.image = &image, .caller = g_thread_self ()};
  BbSource source;
  bb_source_from_image (&source, &image);
  g_assert_cmpint (bb_render (bb_effect_find ("blur"), &settings, &source, NULL,
                              &(BbSink){.write = write_slowly, .user = &stream},
                              &(BbRun){.threads = 2, .progress = note_progress, .user = &stream}),
                   ==, BB_OK);
}

static bool
refuse_rows (void *user, const BbRect *rect, void *pixels, ptrdiff_t stride)
{
  return !(user && rect && pixels && stride);
}

static void
test_map_and_sink_fail (const void *index)
{
  Call call;
  set_up (&call, GPOINTER_TO_INT (index));
  BbSource source;
  bb_source_from_image (&source, &call.in);
  Stream stream = {.caller = g_thread_self (), .countdown = 1};
  g_assert_cmpint (bb_render (call.effect, &call.settings, &source, NULL,
                              &(BbSink){.write = write_stream, .user = &stream}, NULL),
                   ==, BB_ERROR_SINK);
  if (!call.mask.source &&
      !bb_param_applies (call.effect, bb_effect_find_param (call.effect, "map"), &call.settings))
    return;
  BbImage image = copy_of (call.in);
  call.map.read = refuse_rows;
  g_assert_cmpint (run_in_place (&call, image, (BbRun){.threads = 2}), ==, BB_ERROR_SOURCE);
  assert_same (image, call.in);
}

typedef struct {
  Call call;
  BbImage result;
  pthread_t thread;
} Caller;

static void *
call_from_thread (void *data)
{
  Caller *caller = data;
  g_assert_cmpint (run_in_place (&caller->call, caller->result, (BbRun){.threads = 2}), ==, BB_OK);
  return NULL;
}

static void
test_calls_at_once (void)
{
  Caller callers[COUNT (cases)];
  BbCurve *untabulated = bb_curve_new (square, NULL);
  for (int i = 0; i < COUNT (callers); i++) {
    set_up (&callers[i].call, i);
    callers[i].call.in.curve = untabulated;
    callers[i].result = copy_of (callers[i].call.in);
  }
  for (int i = 0; i < COUNT (callers); i++)
    g_assert_cmpint (real_create (&callers[i].thread, NULL, call_from_thread, &callers[i]), ==, 0);
  for (int i = 0; i < COUNT (callers); i++)
    pthread_join (callers[i].thread, NULL);
  for (int i = 0; i < COUNT (callers); i++)
    assert_same (callers[i].result, expected_of (&callers[i].call));
  bb_curve_free (untabulated);
}

static void
add_for_each_case (const char *path, GTestDataFunc test)
{
  for (int i = 0; i < COUNT (cases); i++) {
    g_autofree char *name = g_strdup_printf ("%s/%d-%s", path, i, cases[i].effect);
    g_test_add_data_func (name, GINT_TO_POINTER (i), test);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  bb_samples_per_thread = 1e4;
  add_for_each_case ("/faults/each-allocation-fails", test_each_allocation_fails);
  add_for_each_case ("/faults/threads-cannot-start", test_threads_cannot_start);
  add_for_each_case ("/faults/callbacks-stop-the-call", test_callbacks_stop_the_call);
  g_test_add_func ("/faults/curve-without-memory", test_curve_without_memory);
  g_test_add_func ("/faults/progress-keeps-up-with-a-slow-sink",
                   test_progress_keeps_up_with_a_slow_sink);
  add_for_each_case ("/faults/map-and-sink-fail", test_map_and_sink_fail);
  g_test_add_func ("/faults/calls-at-once", test_calls_at_once);
  return g_test_run ();
}
