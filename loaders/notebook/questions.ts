import {MessageChannel, type MessagePort, receiveMessageOnPort} from "node:worker_threads";

/** What the thread that runs a report's cells can ask of its host. */
export interface Questions {
  /** The address of what a module imports. */
  resolve(specifier: string, importer: string): string;
  /** The source of a module. */
  module(url: string): string;
  /** The path in the site of what an element of the report calls `name`. */
  locate(name: string, tag: string): string | undefined;
  /** The contents and media type of a path in the site. */
  read(path: string): {bytes: Uint8Array; mimeType?: string};
}

export function ask<Name extends keyof Questions>(
  port: MessagePort,
  name: Name,
  ...values: Parameters<Questions[Name]>
): Promise<ReturnType<Questions[Name]>> {
  const {port1, port2} = new MessageChannel();
  port.postMessage({name, values, reply: port2}, [port2]);
  return new Promise((resolve, reject) =>
    port1.once("message", ({answer, error}) => (error === undefined ? resolve(answer) : reject(new Error(error))))
  );
}

/** Stops this thread until the host has answered. */
export function askAndWait<Name extends keyof Questions>(
  port: MessagePort,
  name: Name,
  ...values: Parameters<Questions[Name]>
): ReturnType<Questions[Name]> {
  const {port1, port2} = new MessageChannel();
  const answered = new Int32Array(new SharedArrayBuffer(4));
  port.postMessage({name, values, reply: port2, answered}, [port2]);
  Atomics.wait(answered, 0, 0);
  const {answer, error} = receiveMessageOnPort(port1)!.message;
  if (error !== undefined) throw new Error(error);
  return answer;
}

export type Answers = {[Name in keyof Questions]: (...values: Parameters<Questions[Name]>) => unknown};

interface Asked {
  name: keyof Answers;
  values: [never, never];
  reply: MessagePort;
  /** What a thread that has stopped is waiting on. */
  answered?: Int32Array;
}

/** The far end of a channel that gives the latest answers until that end is closed. */
export function answering(answers: () => Answers): MessagePort {
  const {port1, port2} = new MessageChannel();
  port1.on("message", async ({name, values, reply, answered}: Asked) => {
    try {
      reply.postMessage({answer: await answers()[name](...values)});
    } catch (error) {
      reply.postMessage({error: (error as Error).message});
    }
    reply.close();
    if (!answered) return;
    Atomics.store(answered, 0, 1);
    Atomics.notify(answered, 0);
  });
  port1.unref();
  return port2;
}
