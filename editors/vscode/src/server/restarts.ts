export const MOST_RESTARTS = 3;
const HEALTHY_MILLISECONDS = 10 * 60 * 1000;

/** Allows a few restarts in a row. A server that has been up for a good while starts a new row. */
export class Restarts {
  private count = 0;

  allowAfter(uptimeMilliseconds: number): boolean {
    this.count = uptimeMilliseconds >= HEALTHY_MILLISECONDS ? 1 : this.count + 1;
    return this.count <= MOST_RESTARTS;
  }
}
