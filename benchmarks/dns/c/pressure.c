// The pressure correction that makes the velocity conserve mass. Fourier transforms round and along
// the tube leave one tridiagonal system across the rings for each pair of wavenumbers.
#include <fftw3.h>
#include <math.h>

#include "flow.h"

// A ring's spectrum, as real numbers. Its rows are padded like those of the cells.
enum { AXIAL_WAVES = LAYERS / 2 + 1, SPECTRUM = SECTORS * ROUND };

static float *spectra, *pivots, *work[3];
static float inward[RINGS], outward[RINGS];  // each ring's coupling to its neighbours
static fftwf_plan forward, backward;

static float *spectrum_of(float *all, int ring) { return all + (long)ring * SPECTRUM; }

static double squared(double x) { return x * x; }

static void factorise(const Flow *flow, int round_wave, int axial_wave) {
  const double along = squared(2 * sin(M_PI * axial_wave / LAYERS) / flow->step);
  double pivot = 0;
  for (int ring = 0; ring < RINGS; ring++) {
    const double round = squared(2 * sin(M_PI * round_wave / SECTORS) / (flow->rings[ring].centre * flow->angle));
    double diagonal = -(double)inward[ring] - outward[ring] - round - along;
    if (ring > 0) diagonal -= (double)inward[ring] * outward[ring - 1] * pivot;
    // The level of the pressure is free, so its mean at the wall is held at zero.
    pivot = ring == RINGS - 1 && round_wave == 0 && axial_wave == 0 ? 0 : 1 / diagonal;
    float *pair = spectrum_of(pivots, ring) + round_wave * ROUND + 2 * axial_wave;
    pair[0] = pair[1] = pivot;
  }
}

static float *zeros(long count) {
  float *block = fftwf_alloc_real(count);
  for (long n = 0; n < count; n++) block[n] = 0;
  return block;
}

void prepare_pressure(const Flow *flow) {
  spectra = zeros((long)RINGS * SPECTRUM);
  pivots = zeros((long)RINGS * SPECTRUM);
  for (int n = 0; n < 3; n++) work[n] = zeros(OUT + ROUND) + 2 * ROUND;
  const int size[] = {SECTORS, LAYERS}, real[] = {SECTORS, ROUND}, waves[] = {SECTORS, ROUND / 2};
  fftwf_complex *spectrum = (fftwf_complex *)work[2];
  forward = fftwf_plan_many_dft_r2c(2, size, 1, work[0], real, 1, 0, spectrum, waves, 1, 0, FFTW_PATIENT);
  backward = fftwf_plan_many_dft_c2r(2, size, 1, spectrum, waves, 1, 0, work[0], real, 1, 0, FFTW_PATIENT);
  for (int ring = 0; ring < RINGS; ring++) {
    const Ring *r = flow->rings + ring;
    inward[ring] = r->inner / (r->centre * r->thickness * r->gap);
    outward[ring] = ring < RINGS - 1 ? r[1].inner / (r->centre * r->thickness * r[1].gap) : 0;
  }
  for (int round_wave = 0; round_wave < SECTORS; round_wave++)
    for (int axial_wave = 0; axial_wave < AXIAL_WAVES; axial_wave++) factorise(flow, round_wave, axial_wave);
}

// Takes in a ring's divergence. The rings must come in order, from the axis.
void eliminate_outwards(const Flow *flow, int ring, float interval) {
  const Ring *r = flow->rings + ring;
  const float *u = ring_of(flow->value[RADIAL], ring), *v = ring_of(flow->value[SWIRL], ring),
              *w = ring_of(flow->value[AXIAL], ring);
  // FFTW's pair of transforms multiplies by the number of points.
  const double scale = 1.0 / (interval * SECTORS * LAYERS), section = r->centre * r->thickness;
  const float outer = scale * r[1].inner / section, inner = scale * r->inner / section;
  const float round = scale / (r->centre * flow->angle), along = scale / flow->step;
  float *divergence = work[0], *spectrum = spectrum_of(spectra, ring);
  EACH_CELL(c)
    divergence[c] = outer * u[c + OUT] - inner * u[c] + round * (v[c + ROUND] - v[c]) + along * (w[c + ALONG] - w[c]);
  float *source = work[2];
  fftwf_execute_dft_r2c(forward, divergence, (fftwf_complex *)source);
  const float *pivot = spectrum_of(pivots, ring), *inside = spectrum_of(spectra, ring > 0 ? ring - 1 : 1);
  const float coupling = inward[ring];
  for (int n = 0; n < SPECTRUM; n++) spectrum[n] = (source[n] - coupling * inside[n]) * pivot[n];
}

static void substitute(int ring, float *correction) {
  float *spectrum = spectrum_of(spectra, ring), *copy = work[2];  // the inverse destroys its input
  const float *pivot = spectrum_of(pivots, ring), coupling = outward[ring];
  const float *outside = spectrum_of(spectra, ring < RINGS - 1 ? ring + 1 : 0);
  for (int n = 0; n < SPECTRUM; n++) copy[n] = spectrum[n] -= coupling * pivot[n] * outside[n];
  fftwf_execute_dft_c2r(backward, (fftwf_complex *)copy, correction);
  wrap_ring(correction);
}

// Finds the correction ring by ring from the wall, and applies it to the velocity and the pressure.
void correct_inwards(Flow *flow, float interval) {
  for (int ring = RINGS - 1; ring >= 0; ring--) {
    const Ring *r = flow->rings + ring;
    float *correction = work[ring % 2], *p = ring_of(flow->pressure, ring);
    float *v = ring_of(flow->value[SWIRL], ring), *w = ring_of(flow->value[AXIAL], ring);
    substitute(ring, correction);
    const float round = interval / (r->centre * flow->angle), along = interval / flow->step;
    EACH_CELL(c) {
      v[c] -= round * (correction[c] - correction[c - ROUND]);
      w[c] -= along * (correction[c] - correction[c - ALONG]);
      p[c] += correction[c];
    }
    wrap_ring(v), wrap_ring(w), wrap_ring(p);
    if (ring == RINGS - 1) continue;
    float *u = ring_of(flow->value[RADIAL], ring + 1);
    const float *outside = work[(ring + 1) % 2], across = interval / r[1].gap;
    EACH_CELL(c) u[c] -= across * (outside[c] - correction[c]);
    wrap_ring(u);
  }
  fill_axis(flow);
}
