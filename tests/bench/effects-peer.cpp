#include "effects-peer.h"

#include <opencv2/core.hpp>
#include <opencv2/ximgproc/edge_filter.hpp>

#include <vector>

void
peer_guided_filter (const BbImage *in, const BbImage *out, const BbSmooth *smooth)
{
  cv::setNumThreads (1);
  std::vector<cv::Mat> channels;
  cv::split (cv::Mat (in->height, in->width, CV_8UC (in->channels), in->pixels), channels);
  const double threshold = 255 * smooth->threshold;
  for (cv::Mat &channel : channels)
    cv::ximgproc::guidedFilter (channel, channel, channel, static_cast<int> (smooth->size / 2),
                                threshold * threshold);
  cv::Mat result (out->height, out->width, CV_8UC (out->channels), out->pixels);
  cv::merge (channels, result);
}
