/* Small CGNS files, written by the CGNS library. A value is its index plus 100 for each step. */
#include <cgnslib.h>
#include <stdio.h>
#include <string.h>

#define OK(call) if (call) cg_error_exit()

static int file, base, zone, made;

static void start(const char *name) {
  OK(cg_open(name, CG_MODE_WRITE, &file));
  OK(cg_base_write(file, "Base", 3, 3, &base));
}

static void field(int solution, const char *name, int count, double first) {
  double values[256];
  for (int k = 0; k < count; k++) values[k] = first + k;
  OK(cg_field_write(file, base, zone, solution, RealDouble, name, values, &made));
}

/* The points of a box with 3 x 2 x 2 of them. */
static void box(double shift) {
  const char *names[] = {"CoordinateX", "CoordinateY", "CoordinateZ"};
  double xyz[3][12];
  for (int k = 0; k < 12; k++) xyz[0][k] = k % 3 + shift, xyz[1][k] = k / 3 % 2, xyz[2][k] = k / 6;
  for (int axis = 0; axis < 3; axis++)
    OK(cg_coord_write(file, base, zone, RealDouble, names[axis], xyz[axis], &made));
}

static void unstructured(const char *name, int cells) {
  cgsize_t size[] = {12, cells, 0};
  start(name);
  OK(cg_zone_write(file, base, "Zone", size, Unstructured, &zone));
}

static void finish(int cells) {
  int solution;
  OK(cg_sol_write(file, base, zone, "Cells", CellCenter, &solution));
  field(solution, "Pressure", cells, 0);
  OK(cg_close(file));
}

/* Two zones at three times. Cell values have a rind of one cell before i and after k. */
static void structured(void) {
  const char *steps[] = {"Start", "Middle", "End"};
  double times[] = {0.5, 1, 2};
  cgsize_t size[] = {3, 2, 2, 2, 1, 1, 0, 0, 0}, three = 3, table[] = {32, 3};
  int rind[] = {1, 0, 0, 0, 0, 1}, solution;
  start("structured.cgns");
  OK(cg_biter_write(file, base, "History", 3));
  OK(cg_goto(file, base, "BaseIterativeData_t", 1, "end"));
  OK(cg_array_write("TimeValues", RealDouble, 1, &three, times));
  for (int z = 0; z < 2; z++) {
    char pointers[97] = "", name[33];
    OK(cg_zone_write(file, base, z ? "Right" : "Left", size, Structured, &zone));
    box(2 * z);
    for (int step = 0; step < 3; step++) {
      sprintf(pointers + 32 * step, "%-32s", steps[step]);
      OK(cg_sol_write(file, base, zone, steps[step], Vertex, &solution));
      field(solution, "VelocityX", 12, 100 * step + 12 * z);
      field(solution, "VelocityY", 12, 1000);
      field(solution, "VelocityZ", 12, 2000);
      sprintf(name, "Cells%d", 9 + step);
      OK(cg_sol_write(file, base, zone, name, CellCenter, &solution));
      OK(cg_goto(file, base, "Zone_t", zone, "FlowSolution_t", solution, "end"));
      OK(cg_rind_write(rind));
      field(solution, "Pressure", 6, 100 * step + 2 * z - 1);
    }
    OK(cg_ziter_write(file, base, zone, "History"));
    OK(cg_goto(file, base, "Zone_t", zone, "ZoneIterativeData_t", 1, "end"));
    OK(cg_array_write("FlowSolutionPointers", Character, 2, table, pointers));
  }
  OK(cg_close(file));
}

/* A hexahedron and two wedges, after a face of the boundary. */
static void standard(void) {
  cgsize_t quad[] = {1, 4, 10, 7}, hexa[] = {1, 2, 5, 4, 7, 8, 11, 10};
  cgsize_t wedges[] = {2, 3, 6, 8, 9, 12, 2, 6, 5, 8, 12, 11};
  cgsize_t mixed[] = {HEXA_8, 1, 2, 5, 4, 7, 8, 11, 10, PENTA_6, 2, 3, 6, 8, 9, 12, PENTA_6, 2, 6, 5, 8, 12, 11};
  cgsize_t starts[] = {0, 9, 16, 23};
  unstructured("fixed.cgns", 3);
  box(0);
  OK(cg_section_write(file, base, zone, "Wedges", PENTA_6, 2, 3, 0, wedges, &made));
  OK(cg_section_write(file, base, zone, "Inlet", QUAD_4, 4, 4, 0, quad, &made));
  OK(cg_section_write(file, base, zone, "Hexa", HEXA_8, 1, 1, 0, hexa, &made));
  finish(3);
  unstructured("mixed.cgns", 3);
  box(0);
  OK(cg_poly_section_write(file, base, zone, "All", MIXED, 1, 3, 0, mixed, starts, &made));
  finish(3);
  unstructured("bare.cgns", 3);
  finish(3);
  unstructured("linked.cgns", 3);
  OK(cg_goto(file, base, "Zone_t", zone, "end"));
  OK(cg_link_write("GridCoordinates", "mixed.cgns", "/Base/Zone/GridCoordinates"));
  OK(cg_link_write("All", "mixed.cgns", "/Base/Zone/All"));
  finish(3);
}

/* Two cubes that share face 2. */
static void polyhedra(void) {
  cgsize_t faces[] = {1, 7, 10, 4, 2, 5, 11, 8, 1, 2, 8, 7, 4, 10, 11, 5, 1, 4, 5, 2, 7, 8, 11, 10,
                      3, 6, 12, 9, 2, 3, 9, 8, 5, 11, 12, 6, 2, 5, 6, 3, 8, 9, 12, 11};
  cgsize_t cells[] = {1, 2, 3, 4, 5, 6, -2, 7, 8, 9, 10, 11}, cellStarts[] = {0, 6, 12}, starts[12];
  for (int k = 0; k < 12; k++) starts[k] = 4 * k;
  unstructured("polyhedra.cgns", 2);
  box(0);
  OK(cg_poly_section_write(file, base, zone, "Faces", NGON_n, 1, 11, 0, faces, starts, &made));
  OK(cg_poly_section_write(file, base, zone, "Solids", NFACE_n, 12, 13, 0, cells, cellStarts, &made));
  finish(2);
}

int main(void) {
  OK(cg_set_file_type(CG_FILE_HDF5));
  structured();
  standard();
  polyhedra();
  OK(cg_set_file_type(CG_FILE_ADF));
  start("adf.cgns");
  return cg_close(file);
}
