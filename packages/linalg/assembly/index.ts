export { applyQ, factorQr, solveUpper } from './householder'
export { orthogonalizeColumns } from './jacobi'
export { factorLu, solveLu } from './lu'
export { multiply, multiplyTransposed } from './products'
