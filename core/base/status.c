/* The library's version and its error messages. */
#include "base/common.h"

#include <stdarg.h>
#include <stdio.h>

const char *
bb_version (void)
{
  return BB_VERSION;
}

const char *
bb_status_message (BbStatus status)
{
  switch (status) {
  case BB_OK:
    return "success";
  case BB_ERROR_ARGUMENT:
    return "an argument is not valid";
  case BB_ERROR_MEMORY:
    return "out of memory";
  case BB_ERROR_SOURCE:
    return "the source could not be read";
  case BB_ERROR_SINK:
    return "the result could not be written";
  case BB_CANCELLED:
    return "cancelled";
  }
  return "unknown status";
}

void
bb_describe (BbError *error, const char *format, ...)
{
  va_list arguments;
  va_start (arguments, format);
  if (error)
    vsnprintf (error->message, sizeof error->message, format, arguments);
  va_end (arguments);
}
