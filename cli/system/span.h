/* Bytes from a file, read so that no offset in them can lead outside. */
#ifndef CLI_SPAN_H
#define CLI_SPAN_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

typedef struct {
  const uint8_t *bytes;
  size_t size;
} Span;

static inline bool
span_holds (Span span, uint64_t at, uint64_t size)
{
  return at <= span.size && size <= span.size - at;
}

/* As much of that part as there is. */
static inline Span
span_part (Span span, uint64_t at, uint64_t size)
{
  Span part = {span.bytes, 0};
  if (at < span.size) {
    part.bytes += at;
    part.size = MIN (size, span.size - at);
  }
  return part;
}

static inline Span
span_from (Span span, uint64_t at)
{
  return span_part (span, at, UINT64_MAX);
}

static inline bool
span_matches (Span span, uint64_t at, const char *magic, size_t size)
{
  return span_holds (span, at, size) && memcmp (span.bytes + at, magic, size) == 0;
}

#define SPAN_HAS(span, at, literal) span_matches (span, at, literal, sizeof (literal) - 1)

#define SPAN_CONTAINS(span, text)                                                                  \
  ((span).bytes && memmem ((span).bytes, (span).size, text, strlen (text)))

/* Whether the four bytes there are one of `codes`, which follow each other without a gap. */
static inline bool
span_is_listed (Span span, uint64_t at, const char *codes)
{
  while (*codes && !span_matches (span, at, codes, 4))
    codes += 4;
  return *codes;
}

/* An unsigned number of `size` bytes; zero outside the span. */
static inline uint64_t
span_number (Span span, uint64_t at, uint64_t size, bool big_endian)
{
  uint64_t number = 0;
  for (uint64_t i = 0; i < size && span_holds (span, at, size); i++)
    number = number << 8 | span.bytes[at + (big_endian ? i : size - 1 - i)];
  return number;
}

static inline uint64_t
span_be (Span span, uint64_t at, uint64_t size)
{
  return span_number (span, at, size, true);
}

static inline uint64_t
span_le (Span span, uint64_t at, uint64_t size)
{
  return span_number (span, at, size, false);
}

/* `array` may be NULL. */
static inline Span
span_of (const GByteArray *array)
{
  Span span = {array ? array->data : NULL, array ? array->len : 0};
  return span;
}

/* Appends a number for each digit of `sizes`, in that many bytes. */
static inline void
append_numbers (GByteArray *array, bool big_endian, const char *sizes, const int64_t *numbers)
{
  for (; *sizes; sizes++, numbers++)
    for (int i = 0, size = *sizes - '0'; i < size; i++) {
      uint8_t byte = (uint64_t) *numbers >> 8 * (big_endian ? size - 1 - i : i);
      g_byte_array_append (array, &byte, 1);
    }
}

#define APPEND_BE(array, sizes, ...)                                                               \
  append_numbers (array, true, sizes, (const int64_t[sizeof (sizes) - 1]){__VA_ARGS__})
#define APPEND_LE(array, sizes, ...)                                                               \
  append_numbers (array, false, sizes, (const int64_t[sizeof (sizes) - 1]){__VA_ARGS__})
#define APPEND_TEXT(array, literal)                                                                \
  g_byte_array_append (array, (const uint8_t *) (literal), sizeof (literal) - 1)

#endif
