import { expect, test } from 'vitest'
import { block, imbalance, solve } from '../../testing/solids.ts'

const swinging = { initial: { velocity: ['3*sin(3*y)', '2*sin(2*x + y)'] } }

test.each([
  ['an elastic solid', {}, {}, 1],
  ['plasticity', {}, { model: 'von-mises', yield: 20 }, 1],
  ['SPH', { method: { scheme: 'sph' } }, {}, 1],
  ['heat', {}, { specificHeat: 1 }, 2],
  ['an incompressible solid', {}, { poisson: 0.5 }, 2],
  ['a limiter', { method: { reconstruction: 'limited' } }, {}, 2],
  ['the projection', { method: { angularMomentum: true } }, {}, 2],
  ['a Courant number above its own', { time: { end: 0.01, cfl: 1.5 } }, {}, 2],
  ['a wall of one cell', { mesh: { box: { min: [0, 0], max: [8, 1], cells: [8, 1] } } }, {}, 3],
])(
  'the Verlet method is the default only where it suits: %s',
  async (_, keys, material, stages) => {
    const { overview } = await solve(block([6, 6], { time: { end: 0.01 }, ...keys }, material))
    expect(overview.stages).toBe(stages)
  },
)

/** The distance from three Runge-Kutta stages with a short step, beside the displacement. */
async function errorsInTime(method: object, material: object, steps: number[]) {
  const moved = async (stages: number, cfl: number) => {
    const keys = { ...swinging, method: { ...method, stages }, time: { end: 0.05, cfl } }
    const { final } = await solve(
      block([16, 16], { ...keys, probes: [{ name: 'p', at: [0.75, 0.5] }] }, material),
    )
    return [final['p.ux'], final['p.uy']]
  }
  const [x, y] = await moved(3, 0.1)
  const errors = []
  for (const cfl of steps) {
    const [u, v] = await moved(1, cfl)
    errors.push(Math.hypot(u - x, v - y) / Math.hypot(x, y))
  }
  return errors
}

test.each([
  ['vcfvm', {}],
  ['sph', {}],
  ['vcfvm', { viscous: [{ beta: 1, tau: 0.02 }] }],
  ['vcfvm', { model: 'von-mises', yield: 20, hardening: 50 }],
])('it tends to the Runge-Kutta solution: %s, %j', async (scheme, material) => {
  const [long, short] = await errorsInTime({ scheme }, material, [1.4, 0.35])
  expect(long).toBeLessThan(0.001)
  expect(short).toBeLessThan(long / 3)
})

test.each([
  ['vcfvm', 'plastic', { model: 'von-mises', yield: 30, hardening: 50 }],
  ['sph', 'viscous', { viscous: [{ beta: 1, tau: 0.02 }] }],
])('the books close with a bond, a load and friction: %s, %s', async (scheme, loss, material) => {
  const run = await solve(
    block([12, 12], {
      method: { scheme, stages: 1 },
      regions: { top: { where: 'y > 0.5' } },
      materials: [
        { model: 'neo-hookean', region: 'top', density: 2, young: 3000, poisson: 0.3 },
        { model: 'neo-hookean', density: 1, young: 1000, poisson: 0.3, ...material },
      ],
      initial: { velocity: [3, 0] },
      boundaries: [{ region: 'ymax', type: 'pressure', value: '3000*t*x' }],
      obstacles: [{ type: 'plane', at: [0, 0], normal: [0, 1], friction: 0.2 }],
    }),
  )
  expect(run.message).toBe('')
  expect(imbalance(run)).toBeLessThan(2e-4)
  for (const kind of ['friction', 'numerical', loss])
    expect(run.final[`dissipation.${kind}`]).toBeGreaterThan(0.01)
})

test.each([1, 2])('%i stages stay stable at a relaxation of 0.5', async (stages) => {
  const keys = { method: { stages, relaxation: 0.5 }, time: { end: 2 } }
  const initial = { velocity: ['0.1*y^2', '0.1*x*z', 0] }
  const run = await solve(block([6, 6, 6], { ...keys, initial }, { poisson: 0.45 }))
  expect(run.message).toBe('')
  expect(run.final['energy.total']).toBeLessThan(run.series('energy.total')[0])
})
