/** The numbers that change from stage to stage, as kernels see them. */
import type { Uniform } from '../kernel/data.ts'
import type { Expr } from '../kernel/expr.ts'
import { uniformValue, type Device } from '../kernel/kernel.ts'
import type { Stage } from './rungeKutta.ts'

/** A stage takes the state at `now` to one at `next`. At the start of a run, its blend is 0. */
export interface Moment {
  readonly now: number
  readonly next: number
  readonly dt: number
  readonly stage: Stage
  /** Half a step of the velocities alone, as the Verlet method takes. Positions stay as they are at `now`. */
  readonly kick?: boolean
}

const velocityReach = ({ stage, dt, kick }: Moment): number => stage.blend * (kick ? dt / 2 : dt)

export class Clock {
  readonly #sources = new Map<Uniform, (moment: Moment) => number>()
  readonly dt = this.value('dt', ({ dt }) => dt)
  readonly blend = this.value('blend', ({ stage }) => stage.blend)
  /** The times for which a stage follows the rates of u and v. */
  readonly reach = {
    u: this.value('reach of u', (moment) => (moment.kick ? 0 : velocityReach(moment))),
    v: this.value('reach of v', velocityReach),
  }
  /** Turns a change that a stage makes into the rate that would make it. */
  readonly perReach = this.value('per reach', (moment) =>
    moment.stage.blend === 0 ? 0 : 1 / velocityReach(moment),
  )
  /** The stages of a Runge-Kutta step average the work between them. A kick must do so itself. */
  readonly lateShare = this.value('late share', ({ kick }) => (kick ? 1 / 2 : 0))
  readonly time = {
    now: this.value('now', ({ now }) => now),
    next: this.value('next', ({ next }) => next),
  }

  /** `source` lives as long as the run, with all that closures of its scope use: keep the mesh out of them. */
  value(name: string, source: (moment: Moment) => number): Expr {
    const uniform = { name }
    this.#sources.set(uniform, source)
    return uniformValue(uniform)
  }

  set(device: Device, moment: Moment): void {
    for (const [uniform, source] of this.#sources) device.set(uniform, source(moment))
  }
}
