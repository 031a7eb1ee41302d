/** How the files of VTK's formats begin. */
export const VTK_STARTS = {
  xml: /<VTKFile\s/,
  legacy: /^\s*#\s*vtk\s+DataFile/i,
  series: /^\s*\{\s*"(file-series-version"|files"\s*:\s*\[\s*\{\s*"(name|time)")/,
}
