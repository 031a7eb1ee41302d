// Galerkin projection with DEIM for the 2D Burgers equations, under the classical Runge-Kutta scheme.
#include "online.h"

static List settings, parameters, rows, stencil, modes, offset, test;
static int size, *is_v, (*reads)[6];
static double *state, *rate, *trial, *slopes;

static void reduced_rate(const double *q, double *out) {
  double cells = settings.at[0], rotation = parameters.at[1];
  double convection = cells / 2, diffusion = parameters.at[0] * cells * cells;
  memcpy(state, offset.at, stencil.length * sizeof(double));
  add_product(stencil.length, size, modes.at, q, state);
  for (int r = 0; r < rows.length; r++) {
    const int *at = reads[r];
    double u = state[at[0]], v = state[at[1]];
    double west = state[at[2]], east = state[at[3]], south = state[at[4]], north = state[at[5]];
    rate[r] = diffusion * (west + east + south + north - 4 * (is_v[r] ? v : u)) -
              convection * (u * (east - west) + v * (north - south)) + rotation * (is_v[r] ? -u : v);
  }
  for (int j = 0; j < size; j++) out[j] = dot(rows.length, test.at + j * rows.length, rate);
}

static int predict(double *q) {
  double dt = settings.at[1];
  for (int n = 0; n < settings.at[2]; n++) {
    reduced_rate(q, slopes);
    for (int stage = 1; stage < 4; stage++) {
      for (int j = 0; j < size; j++)
        trial[j] = q[j] + (stage == 3 ? dt : dt / 2) * slopes[(stage - 1) * size + j];
      reduced_rate(trial, slopes + stage * size);
    }
    for (int j = 0; j < size; j++)
      q[j] += dt / 6 * (slopes[j] + 2 * (slopes[size + j] + slopes[2 * size + j]) + slopes[3 * size + j]);
  }
  return 0;
}

int main(void) {
  List *inputs[] = {&settings, &parameters, &rows, &stencil, &modes, &offset, &test};
  for (int i = 0; i < 7; i++) *inputs[i] = read_list();
  size = modes.length / stencil.length;
  int cells = settings.at[0];
  const int moves[4][2] = {{-1, 0}, {1, 0}, {0, -1}, {0, 1}};
  reads = malloc(rows.length * sizeof *reads);
  is_v = malloc(rows.length * sizeof(int));
  for (int r = 0; r < rows.length; r++) {
    int cell = (int)rows.at[r] / 2;
    is_v[r] = (int)rows.at[r] % 2;
    reads[r][0] = position(stencil, 2 * cell);
    reads[r][1] = position(stencil, 2 * cell + 1);
    for (int k = 0; k < 4; k++) {
      int i = (cell % cells + moves[k][0] + cells) % cells;
      int j = (cell / cells + moves[k][1] + cells) % cells;
      reads[r][2 + k] = position(stencil, 2 * (i + j * cells) + is_v[r]);
    }
  }
  state = zeros(stencil.length);
  rate = zeros(rows.length);
  trial = zeros(size);
  slopes = zeros(4 * size);
  measure(1000, size, predict);
}
