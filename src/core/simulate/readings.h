// Draws the readings of a degradation test.
#pragma once

#include <vector>

#include "core/model/coding.h"
#include "core/numeric/stream.h"

namespace accelife {

// The schedule's own rows, with new readings in `memory`. Each series has its own stream.
Sample draw_readings(const Model& model, const Sample& schedule, StreamKey key,
                     std::vector<double>& memory);

}  // namespace accelife
