import type { DatasetReader } from '../data/dataset'
import type { Format } from '../data/format'
import type { Executor } from '../execution/executor'
import type { Solver } from '../execution/solver'
import type { Model } from '../model/model'
import type { BasisMethod } from '../reduction/basis'
import type { Estimator, Indicator } from '../reduction/estimator'
import type { Hyperreduction, Sampler } from '../reduction/hyperreduction'
import type { Projection } from '../reduction/projection'
import type { Stabilizer } from '../reduction/stabilizer'
import type { Interpolator, Surrogate } from '../reduction/surrogate'
import type { Integrator } from '../time/integrator'
import { defineKind } from './part'

/** The kind of provider that makes a full model. */
export const MODEL = defineKind<Model>('model')
/** The kind of provider that runs a program whole. A case names it as its `model`. */
export const SOLVER = defineKind<Solver>('solver')
/** The kind of provider that steps a model in time, or solves a steady one. */
export const INTEGRATOR = defineKind<Integrator>('integrator')
/** The kind of provider that finds a basis from the training runs. */
export const BASIS = defineKind<BasisMethod>('basis')
/** The kind of provider that turns a model and a basis into reduced equations. */
export const PROJECTION = defineKind<Projection>('projection')
/** The kind of provider that samples a reduced model's equations. */
export const HYPERREDUCTION = defineKind<Hyperreduction>('hyperreduction')
/** The kind of provider that chooses rows for a gappy fit. */
export const SAMPLER = defineKind<Sampler>('sampler')
/** The kind of provider that changes a reduction through hooks. */
export const STABILIZER = defineKind<Stabilizer>('stabilizer')
/** The kind of provider that interpolates over scattered points. */
export const INTERPOLATOR = defineKind<Interpolator>('interpolator')
/** The kind of provider that fits a model to data alone. */
export const SURROGATE = defineKind<Surrogate>('surrogate')
/** The kind of provider that says how wrong each prediction is. */
export const ESTIMATOR = defineKind<Estimator>('estimator')
/** The kind of provider that gives a cheap number which moves with the error. */
export const INDICATOR = defineKind<Indicator>('indicator')
/** The kind of provider that runs jobs, on threads or on other machines. */
export const EXECUTOR = defineKind<Executor>('executor')
/** The kind of provider that reads a file format. */
export const FORMAT = defineKind<Format>('format')
/** The kind of provider that assembles files into runs. */
export const DATASET = defineKind<DatasetReader>('dataset')
