// Cells by the axis are slivers. Their rings keep only the waves that the time step can carry.
#include <fftw3.h>
#include <string.h>

#include "flow.h"

// Two neighbours along the tube pass for one complex number, since the filter is real.
enum { PAIRS = LAYERS / 2 };

static fftwf_plan plan(int direction, fftwf_complex *from, int from_stride, fftwf_complex *to, int to_stride) {
  const int size = SECTORS;
  return fftwf_plan_many_dft(1, &size, PAIRS, from, 0, from_stride, 1, to, 0, to_stride, 1, direction, FFTW_MEASURE);
}

void filter_ring(float *cells, int waves) {
  static fftwf_complex *spectrum;
  static fftwf_plan forward, backward;
  if (!spectrum) {
    spectrum = fftwf_alloc_complex(SECTORS * PAIRS);
    fftwf_complex *spare = fftwf_alloc_complex(OUT / 2);
    forward = plan(FFTW_FORWARD, spare, ROUND / 2, spectrum, PAIRS);
    backward = plan(FFTW_BACKWARD, spectrum, PAIRS, spare, ROUND / 2);
    fftwf_free(spare);
  }
  fftwf_execute_dft(forward, (fftwf_complex *)cells, spectrum);
  for (int wave = 0; wave < SECTORS; wave++) {
    float *row = (float *)(spectrum + wave * PAIRS);
    const float gain = wave <= waves || wave >= SECTORS - waves ? 1.0f / SECTORS : 0;
    for (int layer = 0; layer < LAYERS; layer++) row[layer] *= gain;
  }
  fftwf_execute_dft(backward, spectrum, (fftwf_complex *)cells);
}
