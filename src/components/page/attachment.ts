import {autoType, csvParse, tsvParse} from "d3";

/** Where an author's own files are published, inside the assessment's folder of the site. */
export const ATTACHMENTS_FOLDER = "_files";

export interface Attachment {
  arrayBuffer(): Promise<ArrayBufferLike>;
  text(): Promise<string>;
  json(): Promise<unknown>;
  csv(options?: {typed?: boolean}): Promise<object[]>;
  tsv(options?: {typed?: boolean}): Promise<object[]>;
}

/** Stands in for Framework's FileAttachment, which needs a browser and downloads its parsers. */
export function attachment(load: () => Promise<Uint8Array>): Attachment {
  const text = async (): Promise<string> => new TextDecoder().decode(await load());
  const rows =
    (parse: typeof csvParse) =>
    async ({typed = false} = {}): Promise<object[]> =>
      typed ? parse(await text(), autoType) : parse(await text());
  return {
    arrayBuffer: async () => Uint8Array.from(await load()).buffer,
    text,
    json: async () => JSON.parse(await text()),
    csv: rows(csvParse),
    tsv: rows(tsvParse)
  };
}

/** `./map.png` and `map.png` are one file. */
export function attachmentName(path: string): string {
  return path.replace(/^(\.\/)+/, "");
}

export function attachmentUrl(name: string): string {
  return [ATTACHMENTS_FOLDER, ...attachmentName(name).split("/")].map(encodeURIComponent).join("/");
}
