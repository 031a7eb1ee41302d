import { gzipSync } from 'node:zlib'
import fc from 'fast-check'
import { describe, expect, it, vi } from 'vitest'
import { parseNumber } from '../bytes/number'
import { Scanner } from '../bytes/scanner'
import { bytesOf, openIn, said } from '../files.fixture'
import { foamMesh } from '../writers.fixture'
import { decomposedCaseOf } from './folders'
import { standardCells } from './standard-cells'

const file = (type, body) =>
  `FoamFile\n{\n format ascii; // or binary\n class ${type};\n}\n${body}\n`
const scalar = (inside, patches = '') =>
  file('volScalarField', `dimensions [0 0 0 0 0 0 0];\n${inside}\nboundaryField { ${patches} }`)
const uniform = (value, patches) => scalar(`internalField uniform ${value};`, patches)
const listed = (patches) => scalar('internalField nonuniform List<scalar> 2(3 5);', patches)

// Two boxes, 1 and 3 long and 2 by 1 across.
const MESH = {
  ...foamMesh(),
  'case/constant/polyMesh/boundary': file(
    'polyBoundaryMesh',
    `3(left { type patch; inGroups List<word> 1(ends); nFaces 1; startFace 1; }
       right { type patch; inGroups 1(ends); nFaces 1; startFace 2; }
       sides { type wall; nFaces 8; startFace 3; })`,
  ),
}

function openCase(files, path = 'case') {
  const inCase = Object.entries(files).map(([name, content]) => [`case/${name}`, content])
  return openIn({ ...MESH, ...Object.fromEntries(inCase) }, path)
}

const entry = (opened, name) => opened.entries.find((own) => own.name === name)
const valuesOf = async (files, name = 'p') => [...entry(await openCase(files), name).read()]

describe('macros and includes', () => {
  const others = {
    '0/include/start': 'a 7; #include "more"',
    '0/include/more': file('dictionary', 'b $a;'),
    '0/include/list': '2(7 7)',
    'constant/shared': 'c 7;',
  }

  it.each([
    '#include "include/start"\ninternalField uniform $b;',
    '#include"include/start"\nname more; #include "include/$name"\ninternalField uniform $b;',
    '#include "<constant>/shared"\ninternalField uniform $c;',
    '#sinclude "$FOAM_CASE/constant/shared"\n#includeIfPresent "no"\ninternalField uniform $c;',
    '#includeEtc "caseDicts/none"\nall uniform 7; internalField $all;',
    ...['{a.b}', ':a.b', '{/a/b}', '!a/b', `{\${name}.b}`, '{c.b}', '{d.b}'].map(
      (macro) => `b 1; name a; a { b 7; } c { $a; } d $a; internalField uniform $${macro};`,
    ),
    'x 7; a { x 1; b { y $...x; } } internalField uniform $a.b.y;',
    'x 7; y $x; x 1; internalField uniform $y;',
    'a { x 7; } a { y 1; } internalField uniform $a.x;',
    'x 7; #default x 1; #inputMode protect\nx 2; internalField uniform $x;',
    'x -7; internalField uniform -$x;',
    'internalField uniform 1; /* internalField uniform 2; */ internalField uniform 7;// 3;',
    'x #calc "1; }"; y #codeStream { code #{ } #}; }; z #eval{ 1 }; internalField uniform 7;',
    'internalField nonuniform List<scalar> #include "include/list";',
    'internalField nonuniform List<scalar> 2{7};',
    'internalField nonuniform (7 7);',
  ])('reads %s', async (text) => {
    expect(await valuesOf({ ...others, '0/p': scalar(text) })).toEqual([7, 7])
  })

  it.each([
    ['x #calc "2*3"; internalField uniform $x;', /#calc, which is never run.*--from/],
    ['internalField uniform #eval{ 2*3 };', /#eval, which is never run/],
    ['internalField #codeStream { code #{ os << 1; #}; };', /#codeStream, which is never run/],
    ['x 1; #include "gone"\ninternalField uniform $x;', /#include "gone", which is not found/],
    ['#includeEtc "gone"\ninternalField uniform $x;', /\$x, which is not defined .*environment/],
    ['#if 1\nx 1;\n#else\nx 2;\n#endif\ninternalField uniform $x;', /given by #if/],
    ['x 1; #remove (x y)\ninternalField uniform $x;', /\$x, which is not defined/],
    ['#include "p"', /includes itself/],
    [`x 1; ${'x $x $x;'.repeat(40)}`, /beyond the limit/],
    ['a {'.repeat(100), /beyond the limit/],
  ])('refuses %s, and still reads the later times', async (text, message) => {
    const { read, readRange } = entry(await openCase({ '0/p': scalar(text), '1/p': listed() }), 'p')
    expect(read).toThrow(message)
    const later = new Float64Array(2)
    readRange(2, later)
    expect([...later]).toEqual([3, 5])
  })

  it('finds #includeEtc in the installation', async () => {
    vi.stubEnv('WM_PROJECT_DIR', '../../opt')
    const text = scalar('#includeEtc "x"\ninternalField uniform $x;')
    const opened = await openIn({ ...MESH, 'opt/etc/x': 'x 7;', 'case/0/p': text }, 'case')
    const values = [...entry(opened, 'p').read()]
    vi.unstubAllEnvs()
    expect(values).toEqual([7, 7])
  })

  it.each([
    ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
    ['CR', (text) => text.replaceAll('\n', '\r')],
    ['a BOM', (text) => `\ufeff${text}`],
    ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ])('reads files with %s', async (_, save) => {
    const text = scalar('#include "a"\n// $b\ninternalField\tuniform $a;')
    const files = { '0/p': save(text), '0/a': save('a 0.7D+01; // a 1;\n') }
    expect([...(await openCase(files, 'case/0/p')).entries[0].read()]).toEqual([7, 7])
  })
})

describe('patches', () => {
  const fixed = (value) => `{ type fixedValue; value uniform ${value}; }`

  it('prefers a name to a group, and a group to the last pattern', async () => {
    const onEach = (patches) =>
      Promise.all(
        ['left:p', 'right:p', 'sides:p'].map(
          async (name) => (await valuesOf({ '1/p': uniform(9, patches) }, name))[0],
        ),
      )
    expect(await onEach(`left ${fixed(1)} ends ${fixed(2)} ".*" ${fixed(3)}`)).toEqual([1, 2, 3])
    const patterns = `wall ${fixed('$left0')} ".*" ${fixed(2)} "(r|s).*" { value $internalField; }`
    expect(await onEach(`left0 4; ${patterns}`)).toEqual([2, 9, 4])
  })

  it('gives a condition without values its meaning, or names it', async () => {
    const files = {
      '1/p': listed('sides { type zeroGradient; } left { type noSlip; } right { type coded; }'),
    }
    expect(await valuesOf(files, 'sides:p')).toEqual([3, 3, 3, 3, 5, 5, 5, 5])
    expect(await valuesOf(files, 'left:p')).toEqual([0])
    await expect(valuesOf(files, 'right:p')).rejects.toThrow(/"right": the condition coded/)
  })

  it('takes a field that is zero inside from its patches', async () => {
    const wall = 'sides { type calculated; value nonuniform List<scalar> 8(1 2 3 4 5 6 7 8); }'
    const text = uniform(0, `${wall} ends { type calculated; value uniform 0; }`)
    const opened = await openCase({ '1/yPlus': text, '0/T': text })
    const { field, note, read } = entry(opened, 'yPlus')
    expect([[...read()], note]).toEqual([[1, 2, 3, 4, 5, 6, 7, 8], expect.stringMatching(/sides/)])
    expect([...opened.cellVolumes(field)]).toEqual([2, 1, 2, 1, 6, 3, 6, 3])
    expect([...opened.grid(field).types]).toEqual(new Array(8).fill(9))
    expect(opened.grid({ part: 'left' }).points.cols).toBe(4)
    expect([...entry(opened, 'T').read()]).toEqual([0, 0])
  })

  it('names the components of a tensor', async () => {
    const opened = await openCase({
      '1/R': file('volSymmTensorField', 'internalField uniform (1 2 3 4 5 6);'),
    })
    expect(entry(opened, 'R').field.componentNames.join(' ')).toBe('xx xy xz yy yz zz')
  })
})

describe('a run', () => {
  const control = (text) => ({ 'system/controlDict': file('dictionary', text) })
  const at = (...times) => Object.fromEntries(times.map((time) => [`${time}/p`, uniform(1)]))
  const TRANSIENT = 'startTime 0; endTime 1; deltaT 0.01; writeControl timeStep; writeInterval 30;'

  it.each([
    [at(0, '0.orig'), 'startTime 0;', false],
    [at(-180), 'startTime -180;', false],
    [at(500), 'startTime 0;', true],
    [at(0, 500), 'startTime 500;', true],
  ])('knows whether it has run (%#)', async (files, text, hasRun) => {
    expect((await openCase({ ...files, ...control(text) })).solver.hasRun).toBe(hasRun)
  })

  it('has stopped early only if it is transient and a write is missing', async () => {
    await openCase({ ...at(0, 0.3, 0.6, 0.9), ...control(TRANSIENT) })
    expect(said).toEqual([])
    const short = { ...at(0, 0.3), ...control(TRANSIENT) }
    await openCase(short)
    expect(said).toEqual([expect.stringMatching(/^case: The run stopped early/)])
    const schemes = 'ddtSchemes { default steadyState; } divSchemes { div(phi,U) Gauss linear; }'
    const steady = await openCase({ ...short, 'system/fvSchemes': file('dictionary', schemes) })
    expect([steady.solver.steady, said]).toEqual([true, []])
  })

  it('takes 0 or 0.000 as its format of times says', async () => {
    const files = { '0/p': uniform(1), '0.000/p': uniform(2) }
    expect(await valuesOf(files)).toEqual([1, 1])
    expect(await valuesOf({ ...files, ...control('timeFormat fixed;') })).toEqual([2, 2])
  })
})

it('reads the blocks of a collated file as newer versions name them', async () => {
  const collated = (content) =>
    bytesOf(
      file('decomposedBlockData', '// Processor0'),
      `processor0 List<char>\n${content.length}\n(`,
      content,
      ');\n',
    )
  const files = Object.entries({ ...MESH, 'case/1/p': listed() }).map(([path, content]) => [
    `${path.replace('case', 'case/processors1')}.gz`,
    gzipSync(collated(content)),
  ])
  const opened = await openIn(Object.fromEntries(files), 'case')
  expect([[...entry(opened, 'p').read()], [...opened.grid().types]]).toEqual([
    [3, 5],
    [12, 12],
  ])
})

it('leaves six quadrilaterals that are no hexahedron as a polyhedron', () => {
  // A spindle: six faces run from the pole 0 to the pole 1, between six points on the equator.
  const faces = [0, 1, 2, 3, 4, 5].map((k) => [0, 2 + k, 1, 2 + ((k + 1) % 6)])
  const { types } = standardCells({
    start: Int32Array.of(0, 4, 8, 12, 16, 20, 24),
    corners: Int32Array.from(faces.flat()),
    owner: new Int32Array(6),
    neighbour: new Int32Array(),
    cellCount: 1,
  })
  expect([...types]).toEqual([42])
})

it('knows the processor folders of one case', () => {
  expect(decomposedCaseOf(['a/b/processor0', 'a/b/processor1/'])).toBe('a/b')
  expect(decomposedCaseOf(['processors4_0-1', 'processors4_2-3'])).toBe('.')
  for (const paths of [['a/processor0'], ['a/processor0', 'b/processor1'], ['processor0', 'run']])
    expect(decomposedCaseOf(paths)).toBeUndefined()
})

it('scans a decimal to the same double as JavaScript does', () => {
  const decimal = fc.stringMatching(/^-?\d{1,18}(\.\d{0,18})?([eE][+-]?\d{1,2})?$/)
  fc.assert(
    fc.property(decimal, (text) => {
      expect(new Scanner(bytesOf(`${text})`), ')').number()).toBe(parseNumber(text))
    }),
    { numRuns: 2000 },
  )
})
