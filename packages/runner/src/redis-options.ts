// In a file of their own, so that our public types do not need those of BullMQ, which is optional.

/** Which Redis queue to use. Those who send tasks and those who take them must name the same one. */
export interface QueueOptions {
  /** Such as `redis://localhost:6379`. */
  readonly url: string;
  /** A worker refuses the tasks of another version. */
  readonly version: string;
  /** The name of the queue. By default `wham`. */
  readonly queue?: string;
  /** Told when Redis is lost and found again. */
  onNotice?(message: string): void;
}
