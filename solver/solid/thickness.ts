/** Finds where a body is too thin for the scheme. */
import { nodeCount } from '../mesh/mesh.ts'
import type { Body } from './body.ts'
import { widened } from './roominess.ts'

/** A node far from any that is inside the body. */
export function oneCellThick({ mesh, regions, pieces }: Body): number | undefined {
  const thin = pieces.filter(
    ({ roominess, material }) => roominess.thin && material.speeds.shear > 0,
  )
  if (thin.length === 0 || mesh.dimension === 1) return undefined
  const inner = new Uint8Array(nodeCount(mesh)).fill(1)
  for (const node of regions.boundary.faces) inner[node] = 0
  return thin
    .map(
      ({ nodes, graph }) =>
        nodes[
          widened(
            Uint8Array.from(nodes, (node) => inner[node]),
            graph,
            2 * mesh.dimension,
          ).indexOf(0)
        ],
    )
    .find((node) => node !== undefined)
}
