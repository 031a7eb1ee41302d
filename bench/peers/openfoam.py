"""Reads the internal mesh and the fields of a case with VTK, and nothing else that it would add."""
import json
import sys
import time

from vtkmodules.vtkIOGeometry import vtkOpenFOAMReader

start = time.process_time()
reader = vtkOpenFOAMReader()
reader.SetFileName(sys.argv[1])
reader.CreateCellToPointOff()
reader.DecomposePolyhedraOff()
reader.CacheMeshOff()
reader.UpdateInformation()
reader.DisableAllPatchArrays()
reader.SetPatchArrayStatus("internalMesh", 1)
reader.Update()
seconds = time.process_time() - start

grid = reader.GetOutput().GetBlock(0)
U, p = (grid.GetCellData().GetArray(name) for name in ["C", "Cz"])
last = grid.GetNumberOfCells() - 1
print(json.dumps({"seconds": seconds, "cells": last + 1, "last": [*U.GetTuple(last), p.GetValue(last)]}))
