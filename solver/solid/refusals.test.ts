import { expect, test } from 'vitest'
import { CaseError, formatPath } from '../errors.ts'
import { block, solve } from '../testing/solids.ts'

const square = (keys: object, material: object = {}) => block([4, 4], keys, material)
const solid = { model: 'linear', density: 1, young: 1, poisson: 0 }
const wall = { type: 'plane', at: [0, 0.5], normal: [0, 1] }

test.each([
  [square({}, { poisson: 0.51 }), /materials\[0\].poisson .*0.5/],
  [
    square({}, { model: 'neo-hookean-compressible', poisson: 0.5 }),
    /materials\[0\].poisson .*below 0.5/,
  ],
  [square({}, { density: -1 }), /materials\[0\].density is -1. It must be positive/],
  [
    square({}, { viscous: [{ beta: 1, tau: 0 }] }),
    /materials\[0\].viscous\[0\].tau is 0. It must be positive/,
  ],
  [
    square({}, { model: 'von-mises', yield: 1, viscous: [{ beta: 1, tau: 1 }] }),
    /viscous needs an elastic solid/,
  ],
  [
    square({ method: { stages: 1 } }, { specificHeat: 1 }),
    /method.stages is 1, .* cannot step the heat of materials\[0\]. Use 2 or 3/,
  ],
  [square({ method: { stages: 1 } }, { poisson: 0.5 }), /stages is 1, .* incompressible materials/],
  [square({ method: { stages: 1, angularMomentum: true } }), /stages is 1, .*angularMomentum/],
  [square({}, { conductivity: 1 }), /conductivity has no effect without specificHeat/],
  [
    square({}, { poisson: 0.5, specificHeat: 1, expansion: 1e-4 }),
    /expansion must be 0 in an incompressible/,
  ],
  [
    square({ materials: [{ model: 'custom', density: 1, energy: '3 - I1bar' }] }),
    /energy has no finite, positive stiffness/,
  ],
  [square({ materials: [solid, solid] }), /materials\[1\] needs a region/],
  [
    square({ regions: { left: { where: 'x < 0.5' } }, materials: [{ ...solid, region: 'left' }] }),
    /materials leave 16 cells empty, such as one near/,
  ],
  [
    square({
      boundaries: [
        { region: 'xmin', type: 'fixed' },
        { region: 'ymin', type: 'velocity', value: [1, 0] },
      ],
    }),
    /boundaries\[1\] conflicts with boundaries\[0\] at \(0, 0\) m/,
  ],
  [
    square({ boundaries: [{ region: 'xmin', type: 'temperature', value: 300 }] }),
    /boundaries\[0\] needs a material with specificHeat/,
  ],
  [
    square({ boundaries: [{ region: 'xmin', type: 'traction', value: [1, 0, 1] }] }),
    /value\[2\] must be 0, since the mesh has no z axis/,
  ],
  [
    square({ boundaries: [{ region: 'xmin', type: 'pressure', value: '1/x' }] }),
    /boundaries\[0\].value .* at \(0, /,
  ],
  [
    square({
      boundaries: [
        {
          region: 'xmin',
          type: 'pressure',
          table: [
            [1, 0],
            [0, 1],
          ],
        },
      ],
    }),
    /table\[1\] is earlier/,
  ],
  [
    square({ method: { scheme: 'sph', sph: { support: 0.9 } } }),
    /method.sph.support leaves the particle at \(.* with 0 neighbours/,
  ],
  [square({ obstacles: [wall] }), /obstacles\[0\] overlaps the body by 500 mm at/],
  [
    square({ initial: { displacement: ['-2*x', 0] } }),
    /initial.displacement turns the material inside out at/,
  ],
  [
    square({ initial: { temperature: '100 - 200*x' } }, { specificHeat: 1 }),
    /initial.temperature is not above absolute zero at/,
  ],
])('is refused before the run: %#', async (data, message) => {
  const error = await solve(data).then(
    () => new Error('It ran.'),
    (thrown: Error) => thrown,
  )
  expect(
    error instanceof CaseError ? `${formatPath(error.path)} ${error.problem}` : error.message,
  ).toMatch(message)
})
