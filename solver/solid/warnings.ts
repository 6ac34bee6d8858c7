/** What a user should know of a case that can run. */
import type { SolidCase } from '../case/solid/schema.ts'
import { formatPoint } from '../format.ts'
import { position } from '../mesh/mesh.ts'
import type { Body } from './body.ts'
import { oneCellThick } from './thickness.ts'

export function* warningsOf(c: SolidCase, body: Body): Generator<string> {
  for (const [k, { material }] of body.pieces.entries())
    for (const doubt of material.doubts) yield `materials[${k}].energy ${doubt}`
  if (c.method.thermal === 'entropy' && body.pieces.some(({ material }) => material.kind === 'gas'))
    yield 'method.thermal is entropy, so shocks in the gas will not heat it and will travel at the wrong speed.'
  if (c.obstacles.length > 0 && body.pieces.some(({ material }) => material.incompressible))
    yield 'An impact on an incompressible material is an impulse, during which friction and reactions are only approximate. For impacts, use a Poisson’s ratio of 0.499.'
  const node = oneCellThick(body)
  if (node !== undefined)
    yield `The body is one cell thick near ${formatPoint(position(body.mesh, node))}. There it is too stiff in bending, and a long run can become unstable. Use two cells or more.`
}
