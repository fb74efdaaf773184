import type {EventEmitter} from "node:events";
import {join, posix} from "node:path";
import pLimit from "p-limit";
import {updateFiles} from "../files.js";
import {ManagedLoaders} from "../site/loaders.js";
import {isRorqualsLoader, type Places} from "../site/places.js";
import {forgetLoaded} from "../site/root.js";
import {sha256} from "../write/zip.js";

const GIVEN = posix.join(".observablehq", "given");

/** What the preview knows of the data loaders' outputs. */
export interface Outputs {
  /** The output of one of Rorqual's loaders, if the preview has it to hand. */
  given(path: string): string | Uint8Array | undefined;
  /** Changes when the output would. */
  versionOf(path: string): string;
  /** Settles when the loader would find its fits in the cache. */
  fitted(path: string): Promise<void>;
  /** Emits "change" when any of these may have. */
  events: EventEmitter;
}

/**
 * Framework patches an open page when told that a source has changed, and fetches again the attachments whose hashes
 * differ. It would look only at the loaders' own files, which stay the same. Here it is told of their outputs.
 */
export class PreviewLoaders extends ManagedLoaders {
  private readonly inTurn = pLimit(1);
  private isOutdated = false;
  /** The changes so far, and as they were when each page was last loaded. */
  private changes = 0;
  private readonly loadedAt = new Map<string, number>();

  constructor(
    private readonly places: Places,
    private readonly outputs: Outputs
  ) {
    super(places, (path, run) => this.supply(path, run));
    outputs.events.on("change", () => ++this.changes);
  }

  /** Whatever Framework has kept of the loaders' outputs is dropped before the next is run. */
  outdate(): void {
    this.isOutdated = true;
  }

  private async supply(path: string, run: () => Promise<string>): Promise<string> {
    const {root} = this.places;
    const given = isRorqualsLoader(join(root, this.find(path)!.path)) ? this.outputs.given(path) : undefined;
    if (given) {
      await updateFiles(join(root, GIVEN), [[path, given]]);
      return posix.join(GIVEN, path);
    }
    await this.outputs.fitted(path);
    // One at a time, so that none that began with the old data can leave its output for the new.
    return this.inTurn(() => {
      if (this.isOutdated) forgetLoaded(root, {keepLibraries: true});
      this.isOutdated = false;
      return run();
    });
  }

  getSourceFileHash(path: string): string {
    const hash = super.getSourceFileHash(path);
    return this.getSourceFilePath(path) === path ? hash : sha256(hash + this.outputs.versionOf(path));
  }

  loadPage(path: string, ...rest: unknown[]): Promise<unknown> {
    this.loadedAt.set(path, this.changes);
    return super.loadPage(path, ...rest);
  }

  watchPage(path: string, patch: (event: "change") => Promise<void>): {close(): void} {
    const inOrder = pLimit(1);
    function changed(): void {
      if (inOrder.pendingCount === 0) inOrder(() => patch("change")).catch(() => {});
    }
    if (this.loadedAt.get(path) !== this.changes) changed();
    this.outputs.events.on("change", changed);
    return {close: () => this.outputs.events.off("change", changed)};
  }

  /** Only the preview writes to this source folder, and it says when it has. */
  async watchFiles(): Promise<{close(): void}> {
    return {close() {}};
  }
}
