// What is measured after each step. Means are over the plain bore, whose radius is one half.
#include <math.h>

#include "flow.h"

typedef struct {
  double flow;                       // the mean axial velocity
  double swirl;                      // the mean angular momentum, over the radius
  double temperature[TEMPERATURES];
  double carried[TEMPERATURES];      // the mean of the temperature times the axial velocity
  double crossing_rate;              // the most cells that any fluid crosses in unit time
} Means;

static void add_row(const Flow *flow, int ring, int sector, Means *means) {
  const Ring *r = flow->rings + ring;
  const long first = (long)ring * OUT + sector * ROUND;
  const float *u = flow->value[RADIAL] + first, *v = flow->value[SWIRL] + first, *w = flow->value[AXIAL] + first;
  const float across = 1 / r->thickness, along = 1 / flow->step;
  const float round = (r->waves ? r->waves : 1 / flow->angle) / r->centre;
  const double share = 8 * r->centre * r->thickness / (SECTORS * LAYERS);
  float axial = 0, swirl = 0, fastest = 0;
  for (int c = 0; c < LAYERS; c++) {
    axial += w[c], swirl += v[c];
    fastest = fmaxf(fastest, across * fabsf(u[c + OUT]) + round * fabsf(v[c]) + along * fabsf(w[c]));
  }
  means->flow += share * axial;
  means->swirl += share * swirl * 2 * r->centre;
  means->crossing_rate = fmax(means->crossing_rate, fastest);
  for (int n = 0; n < TEMPERATURES; n++) {
    const float *t = flow->value[TEMPERATURE + n] + first;
    float temperature = 0, carried = 0;
    for (int c = 0; c < LAYERS; c++) temperature += t[c], carried += t[c] * (w[c] + w[c + ALONG]);
    means->temperature[n] += share * temperature;
    means->carried[n] += share * carried / 2;
  }
}

void measure(const Flow *flow, Means *means) {
  *means = (Means){0};
  for (int ring = 0; ring < RINGS; ring++)
    for (int sector = 0; sector < SECTORS; sector++) add_row(flow, ring, sector, means);
}
