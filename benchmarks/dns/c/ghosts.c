// Values beyond the ends of the grid. Those beyond the wall stay zero.
#include <string.h>

#include "flow.h"

// The flow is periodic along the tube and round it.
void wrap_ring(float *cells) {
  for (float *row = cells; row < cells + SECTORS * ROUND; row += ROUND) {
    row[-1] = row[LAYERS - 1];
    row[LAYERS] = row[0];
  }
  const size_t row_bytes = (LAYERS + 2) * sizeof(float);
  memcpy(cells - ROUND - 1, cells + (SECTORS - 1) * ROUND - 1, row_bytes);
  memcpy(cells + SECTORS * ROUND - 1, cells - 1, row_bytes);
}

// The radial velocity on the axis is the mean of those on either side of it.
void fill_axis(Flow *flow) {
  float *axis = flow->value[RADIAL];
  const float *beside = ring_of(axis, 1);
  EACH_CELL(c) {
    const long opposite = (sector + SECTORS / 2) % SECTORS * ROUND + layer;
    axis[c] = (beside[c] - beside[opposite]) / 2;
  }
  wrap_ring(axis);
}
