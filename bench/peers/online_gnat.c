// GNAT for Burgers' equation under backward Euler, by Gauss-Newton with Householder QR.
#include "online.h"

static List settings, parameters, rows, stencil, modes, weight;
static int size, fitted, *own, *upwind;
static double *forcing, *state, *before, *block, *weighted, *step;

// Solves min |A x - b| for [A b], which it overwrites.
static void least_squares(int height, int width, double *a, double *x) {
  for (int k = 0; k < width; k++) {
    double *restrict v = a + k * height + k;
    int length = height - k;
    double beta = -copysign(sqrt(dot(length, v, v)), v[0]);
    v[0] -= beta;
    double scale = 1 / (beta * v[0]);
    for (int j = k + 1; j <= width; j++) {
      double *restrict target = a + j * height + k;
      double factor = scale * dot(length, v, target);
      for (int i = 0; i < length; i++) target[i] += factor * v[i];
    }
    v[0] = beta;
  }
  memcpy(x, a + width * height, width * sizeof(double));
  for (int j = width - 1; j >= 0; j--) {
    x[j] /= a[j * height + j];
    for (int i = 0; i < j; i++) x[i] -= x[j] * a[j * height + i];
  }
}

// The columns of the Jacobian on the sampled rows, then the residual.
static void linearize(double cells, double dt) {
  int count = rows.length;
  for (int i = 0; i < count; i++) {
    int inflow = upwind[i] < 0, from = inflow ? own[i] : upwind[i];
    double w = state[own[i]], behind = inflow ? parameters.at[0] : state[from];
    double diagonal = 1 + dt * cells * w, lower = inflow ? 0 : -dt * cells * behind;
    for (int j = 0; j < size; j++) {
      const double *mode = modes.at + j * stencil.length;
      block[j * count + i] = diagonal * mode[own[i]] + lower * mode[from];
    }
    double rate = 0.5 * cells * (behind * behind - w * w) + forcing[i];
    block[size * count + i] = w - before[own[i]] - dt * rate;
  }
}

static int predict(double *q) {
  double cells = settings.at[0], dt = settings.at[1];
  double tolerance = settings.at[3], typical_norm = settings.at[4];
  int count = rows.length, iterations = 0;
  for (int i = 0; i < count; i++)
    forcing[i] = 0.02 * exp(parameters.at[1] * (rows.at[i] + 0.5) / cells);
  for (int n = 0; n < settings.at[2]; n++) {
    for (int first = 1;; first = 0) {
      for (int i = 0; i < stencil.length; i++) state[i] = 1;
      add_product(stencil.length, size, modes.at, q, state);
      if (first) memcpy(before, state, stencil.length * sizeof(double));
      linearize(cells, dt);
      memset(weighted, 0, fitted * (size + 1) * sizeof(double));
      for (int j = 0; j <= size; j++)
        add_product(fitted, count, weight.at, block + j * count, weighted + j * fitted);
      least_squares(fitted, size, weighted, step);
      for (int j = 0; j < size; j++) q[j] -= step[j];
      iterations++;
      double scale = fmax(sqrt(dot(size, q, q)), typical_norm);
      if (!(sqrt(dot(size, step, step)) > tolerance * scale)) break;
    }
  }
  return iterations;
}

int main(void) {
  List *inputs[] = {&settings, &parameters, &rows, &stencil, &modes, &weight};
  for (int i = 0; i < 6; i++) *inputs[i] = read_list();
  size = modes.length / stencil.length;
  fitted = weight.length / rows.length;
  own = malloc(rows.length * sizeof(int));
  upwind = malloc(rows.length * sizeof(int));
  for (int i = 0; i < rows.length; i++) {
    own[i] = position(stencil, rows.at[i]);
    upwind[i] = position(stencil, rows.at[i] - 1);
  }
  forcing = zeros(rows.length);
  state = zeros(stencil.length);
  before = zeros(stencil.length);
  block = zeros(rows.length * (size + 1));
  weighted = zeros(fitted * (size + 1));
  step = zeros(size);
  measure(30, size, predict);
}
