/** Repeats timed runs so that a passing disturbance does not decide a ratio. */
import type { Solved } from '../report/lab.ts'

/** Does the jobs in turn, several times over, and gives each one's result of median time. */
export async function medianOf<T>(
  jobs: readonly (() => Promise<T>)[],
  seconds: (result: T) => number,
  rounds = 3,
): Promise<T[]> {
  const results = jobs.map((): T[] => [])
  for (let round = 0; round < rounds; round++) {
    for (const [k, job] of jobs.entries()) results[k].push(await job())
  }
  return results.map((all) => all.toSorted((a, b) => seconds(a) - seconds(b))[rounds >> 1])
}

export const medianRuns = (
  cases: readonly (() => Promise<Solved>)[],
  rounds?: number,
): Promise<Solved[]> => medianOf(cases, (run) => run.seconds.solve, rounds)

/** Nanoseconds for each point and stage, with series and frames included. */
export const stageCost = (run: Solved): number =>
  (1e9 * run.seconds.solve) / (run.points * run.steps * run.stages)
