// The kinds of stage that a few integers define: each one's number in an image, and the name in its functions.
#ifndef NFL_KINDS_H
#define NFL_KINDS_H

#include "nfl_downsample.h"
#include "nfl_exponential_rms.h"
#include "nfl_median.h"
#include "nfl_rectify.h"
#include "nfl_rms.h"
#include "nfl_threshold.h"
#include "nfl_tracking_notch.h"

// clang-format off
#define NFL_KINDS(KIND) \
    KIND(4, rectify) \
    KIND(5, median) \
    KIND(6, rms) \
    KIND(7, exponential_rms) \
    KIND(8, downsample) \
    KIND(9, threshold) \
    KIND(10, tracking_notch)
// clang-format on

#endif
