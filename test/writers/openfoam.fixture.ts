// A small case of our own for OpenFOAM: a duct whose lid slides, with an inlet and an outlet.
import { spawnSync } from 'node:child_process'
import { mkdirSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'

const ENVIRONMENT = {
  WM_PROJECT_DIR: '/usr/share/openfoam',
  OMPI_ALLOW_RUN_AS_ROOT: '1',
  OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: '1',
  // Ranks talk through shared memory, and give way when they outnumber the cores.
  OMPI_MCA_pml: 'ob1',
  OMPI_MCA_btl: 'self,vader',
  OMPI_MCA_mpi_yield_when_idle: '1',
  ...process.env,
}

export const hasOpenFoam = [
  ['icoFoam', '-help'],
  ['mpirun', '--version'],
].every(([program, flag]) => spawnSync(program, [flag], { env: ENVIRONMENT }).status === 0)

/** Runs one of OpenFOAM's programs in a case. */
export function foam(folder, program, ...args) {
  const options = { cwd: folder, env: { ...ENVIRONMENT, PWD: folder }, encoding: 'utf8' }
  const { status, stdout, stderr } = spawnSync(program, args, { ...options, timeout: 120_000 })
  if (status !== 0)
    throw new Error(`${program} ${args.join(' ')} failed:\n${stdout?.slice(-2000)}${stderr}`)
  return stdout
}

export function foamInParallel(folder, program, ...args) {
  return foam(folder, 'mpirun', '--oversubscribe', '-np', '2', program, '-parallel', ...args)
}

/** Writes a file of a case, with its header. */
export function writeFoamFile(folder, path, body, type = 'dictionary') {
  const object = path.split('/').at(-1)
  const header = `FoamFile\n{\n  version 2.0;\n  format ascii;\n  class ${type};\n  object ${object};\n}\n`
  mkdirSync(dirname(join(folder, path)), { recursive: true })
  writeFileSync(join(folder, path), `${header}${body}\n`)
}

const FUNCTIONS = `functions {
  probes { type probes; libs ("libsampling.so"); fields (p U);
    probeLocations ((0.31 0.42 0.33) (1.13 0.71 0.52)); }
  coeffs { type forceCoeffs; libs ("libforces.so"); patches (lid); rho rhoInf; rhoInf 1;
    liftDir (0 1 0); dragDir (1 0 0); pitchAxis (0 0 1); CofR (0 0 0); magUInf 1; lRef 1; Aref 1.2; }
}`

const blockMesh = (cells) => `
vertices ((0 0 0) (1.5 0 0) (1.5 1 0) (0 1 0) (0 0 0.8) (1.5 0 0.8) (1.5 1 0.8) (0 1 0.8));
blocks (hex (0 1 2 3 4 5 6 7) (${cells.join(' ')}) simpleGrading (2 0.5 1.5));
boundary (
  lid { type wall; faces ((3 7 6 2)); }
  walls { type wall; faces ((0 1 5 4) (0 3 2 1) (4 5 6 7)); }
  inlet { type patch; faces ((0 4 7 3)); }
  outlet { type patch; faces ((1 2 6 5)); }
);`

const SCHEMES = `
ddtSchemes { default Euler; }
gradSchemes { default Gauss linear; }
divSchemes { default Gauss linear; }
laplacianSchemes { default Gauss linear corrected; }
interpolationSchemes { default linear; }
snGradSchemes { default corrected; }`

const SOLUTION = `
solvers {
  "p.*" { solver PCG; preconditioner DIC; tolerance 1e-13; relTol 0; }
  "U.*" { solver PBiCGStab; preconditioner DILU; tolerance 1e-13; relTol 0; }
}
PISO { nCorrectors 2; nNonOrthogonalCorrectors 0; }`

const VELOCITY = `
dimensions [0 1 -1 0 0 0 0];
internalField uniform (0 0 0);
boundaryField {
  lid { type fixedValue; value uniform (1 0 0.3); }
  inlet { type fixedValue; value uniform (0.2 0 0); }
  outlet { type zeroGradient; }
  wall { type noSlip; }
  processor { type processor; value $internalField; }
}`

const PRESSURE = `
dimensions [0 2 -2 0 0 0 0];
internalField uniform 0;
boundaryField {
  outlet { type fixedValue; value $internalField; }
  processor { type processor; value $internalField; }
  ".*" { type zeroGradient; }
}`

/**
 * Writes the case, with no mesh yet. Its times are 0, 0.1, ... up to `endTime`; its patches are lid,
 * walls, inlet and outlet. `functions` adds postProcessing/{probes,coeffs}.
 */
export function writeDuct(folder, options = {}) {
  const { viscosity = 0.05, cells = [5, 4, 3], endTime = 0.3, functions = false } = options
  const { format = 'ascii', compressed = false } = options
  const control = `
application icoFoam; startFrom latestTime; startTime 0; stopAt endTime; endTime ${endTime};
deltaT 0.025; writeControl timeStep; writeInterval 4;
writeFormat ${format}; writePrecision 12; writeCompression ${compressed ? 'on' : 'off'};
${functions ? FUNCTIONS : ''}`
  // A cut across y interleaves the ranks' cells in the undecomposed order.
  const decomposition =
    'numberOfSubdomains 2; method simple; simpleCoeffs { n (1 2 1); delta 0.001; }'
  writeFoamFile(folder, 'system/controlDict', control)
  writeFoamFile(folder, 'system/blockMeshDict', blockMesh(cells))
  writeFoamFile(folder, 'system/fvSchemes', SCHEMES)
  writeFoamFile(folder, 'system/fvSolution', SOLUTION)
  writeFoamFile(folder, 'system/decomposeParDict', decomposition)
  writeFoamFile(folder, 'constant/transportProperties', `nu ${viscosity};`)
  writeFoamFile(folder, '0/U', VELOCITY, 'volVectorField')
  writeFoamFile(folder, '0/p', PRESSURE, 'volScalarField')
  return folder
}

/**
 * Writes, meshes and solves the case. With a `handler` (uncollated, collated or masterUncollated) it
 * runs on two ranks and is not reconstructed.
 */
export function solveDuct(folder, { handler, ...options } = {}) {
  foam(writeDuct(folder, options), 'blockMesh')
  if (handler) {
    foam(folder, 'decomposePar', '-fileHandler', handler)
    foamInParallel(folder, 'icoFoam', '-fileHandler', handler)
  } else {
    foam(folder, 'icoFoam')
  }
  return folder
}
