import type {Outcome, Question, Reply, Request, WhatIfSetup} from "./messages.js";

/** A fit that is nearly done is worth waiting for, since a new worker runs slowly until it has warmed up. */
const PATIENCE_MS = 400;

export interface Listener {
  progress(share: number): void;
  done(outcome: Outcome): void;
}

/** Keeps a worker on the latest question. Only the latest question's listener hears anything. */
export class Refitter {
  private worker?: Worker;
  private running?: {listener?: Listener};
  private waiting?: {question: Question; listener?: Listener};
  private timer?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly workerUrl: string | URL,
    private readonly setup: WhatIfSetup
  ) {}

  ask(question: Question, listener?: Listener): void {
    this.waiting = {question, listener};
    if (!this.running) return this.next();
    this.running.listener = undefined;
    this.timer ??= setTimeout(() => this.restart(), PATIENCE_MS);
  }

  cancel(): void {
    this.waiting = undefined;
    if (this.running) this.restart();
  }

  /** A worker cannot be interrupted, only ended. */
  private restart(): void {
    this.worker?.terminate();
    this.worker = undefined;
    this.next();
  }

  private next(): void {
    clearTimeout(this.timer);
    const {waiting} = this;
    this.timer = this.waiting = undefined;
    this.running = waiting && {listener: waiting.listener};
    if (waiting)
      (this.worker ??= this.startWorker()).postMessage({...waiting.question, setup: this.setup} satisfies Request);
  }

  private startWorker(): Worker {
    const worker = new Worker(this.workerUrl, {type: "module"});
    worker.onmessage = ({data}: MessageEvent<Reply>) => {
      if (worker !== this.worker) return;
      if ("progress" in data) return this.running?.listener?.progress(data.progress);
      this.running?.listener?.done(data);
      this.next();
    };
    worker.onerror = ({message}) => {
      this.running?.listener?.done({problems: [`This browser could not run the model. ${message ?? ""}`]});
      this.restart();
    };
    return worker;
  }
}
