#include "core-peers.h"

#include <opencv2/imgproc.hpp>

#include <cmath>
#include <vector>

static cv::Mat
view (const BbImage *image)
{
  const int depths[] = {CV_8U, CV_16U, CV_32F};
  return {image->height, image->width, CV_MAKETYPE (depths[image->sample], image->channels),
          image->pixels, static_cast<size_t> (image->stride)};
}

static uint8_t *
bytes (const BbImage *image)
{
  return static_cast<uint8_t *> (image->pixels);
}

const char *
peer_versions (void)
{
  return "OpenCV " CV_VERSION;
}

void
peer_opencv (const BbImage *in, const BbImage *out, const BbImage *spare, int size, int passes)
{
  cv::setNumThreads (1);
  for (int pass = 0; pass < passes; pass++) {
    cv::Mat result = view (out);
    cv::blur (view (in), result, {size, size}, {-1, -1}, cv::BORDER_REFLECT_101);
    in = out;
    std::swap (out, spare);
  }
}

static cv::Mat
light_of_each_level ()
{
  cv::Mat table (1, 256, CV_16U);
  for (int level = 0; level < 256; level++) {
    const double stored = level / 255.0;
    table.at<uint16_t> (level) = cv::saturate_cast<uint16_t> (
        65535 * (stored > 0.04045 ? std::pow ((stored + 0.055) / 1.055, 2.4) : stored / 12.92));
  }
  return table;
}

static std::vector<uint8_t>
level_of_each_light ()
{
  std::vector<uint8_t> table (65536);
  for (size_t i = 0; i < table.size (); i++) {
    const double light = static_cast<double> (i) / 65535;
    table[i] = cv::saturate_cast<uint8_t> (
        255 * (light > 0.0031308 ? 1.055 * std::pow (light, 1 / 2.4) - 0.055 : light * 12.92));
  }
  return table;
}

void
peer_opencv_in_light (const BbImage *in, const BbImage *out, int size, int passes)
{
  /* These last from call to call, so that the best time includes no allocation. */
  static const cv::Mat decode = light_of_each_level ();
  static const std::vector<uint8_t> encode = level_of_each_light ();
  static cv::Mat light, blurred;
  cv::setNumThreads (1);
  cv::LUT (view (in), decode, light);
  for (int pass = 0; pass < passes; pass++) {
    cv::blur (light, blurred, {size, size}, {-1, -1}, cv::BORDER_REFLECT_101);
    cv::swap (light, blurred);
  }
  /* cv::LUT takes only 8-bit indices. */
  const uint8_t *levels = encode.data ();
  for (int y = 0; y < in->height; y++) {
    const uint16_t *row = light.ptr<uint16_t> (y);
    uint8_t *result = bytes (out) + y * out->stride;
    for (int i = 0, count = in->width * in->channels; i < count; i++)
      result[i] = levels[row[i]];
  }
}

void
peer_gaussian (const BbImage *in, const BbImage *out, double sigma)
{
  cv::setNumThreads (1);
  cv::Mat result = view (out);
  cv::GaussianBlur (view (in), result, {0, 0}, sigma, sigma, cv::BORDER_REFLECT_101);
}

void
peer_separable (const BbImage *in, const BbImage *out, int size)
{
  cv::setNumThreads (1);
  cv::Mat kernel (size, 1, CV_32F, cv::Scalar (1.0 / size)), result = view (out);
  cv::sepFilter2D (view (in), result, -1, kernel, kernel);
}

void
peer_direct (const BbImage *in, const BbImage *out, int size)
{
  const ptrdiff_t channels = in->channels, count = (in->width - size + 1) * channels;
  std::vector<int32_t> sums (count);
  for (int y = 0; y + size <= in->height; y++) {
    std::fill (sums.begin (), sums.end (), size * size / 2);
    for (int tap = 0; tap < size * size; tap++) {
      const uint8_t *row = bytes (in) + (y + tap / size) * in->stride + tap % size * channels;
      for (ptrdiff_t i = 0; i < count; i++)
        sums[i] += row[i];
    }
    uint8_t *result = bytes (out) + (y + size / 2) * out->stride + size / 2 * channels;
    for (ptrdiff_t i = 0; i < count; i++)
      result[i] = static_cast<uint8_t> (sums[i] / (size * size));
  }
}
