/* One pass of a blur whose size differs from pixel to pixel, over a stream of rows.
 *
 * It keeps the last rows of the summed-area tables in ring buffers: as many as the largest box
 * spans. kernels/area-kernels.h has the tables' layout. A row of results is ready `half` rows after
 * its own input, and is `half` pixels shorter at each end; `half` is that of the job's box. */
#ifndef BB_AREA_TABLES_H
#define BB_AREA_TABLES_H

#include "job/job.h"

typedef struct {
  int room;  /* the most pixels in a row of input */
  int width; /* those in the current stream's rows */
  int rows_added;
  float *inputs;             /* the last half + 1 rows of input, for the boxes' centres */
  uint64_t *weights;         /* only in the first pass, which finds the factors for all */
  uint64_t *tiers[BB_TIERS]; /* but for the main one, NULL until a value needs it */
  /* When `rows_added` reaches this, the tier's last value has left its ring buffer. All its rows
   * are then equal, so it is skipped until it gets another value. */
  int live_until[BB_TIERS];
} BbAreaPass;

/* The memory that all passes and their factors need for each column, with the main tier alone. */
size_t bb_area_column_bytes (const BbJob *job);

/* The rows of factors that are in use at a time: the last pass lags that far behind the first. */
int bb_area_factor_rows (const BbJob *job);

/* A lack of memory shows in the arena. */
BbAreaPass bb_area_pass_new (const BbJob *job, int room, bool is_first);

/* Starts a stream of rows of `width` pixels. */
void bb_area_start (const BbJob *job, BbAreaPass *pass, int width);

/* Where to put the next row of input, as pixels of four floats. BB_MOST_LANES more may be written.
 */
float *bb_area_next_input (const BbJob *job, const BbAreaPass *pass);

/* Adds that row to the tables. Returns false when memory for a further tier runs out. */
bool bb_area_add (const BbJob *job, BbAreaPass *pass, const float *amounts);

/* Blurs the row that is `half` above the last one added. The arrays start at the first
 * result, `half` pixels into the row. */
void bb_area_blur (const BbJob *job, const BbAreaPass *pass, const float *amounts,
                   BbAreaFactors factors, float *results);

#endif
