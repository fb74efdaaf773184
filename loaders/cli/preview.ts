export interface PreviewOptions {
  cache: string;
  port?: number;
}

export async function preview(data: string, options: PreviewOptions): Promise<void> {
  throw new Error(`Cannot preview ${data} with ${options.cache} yet.`);
}
