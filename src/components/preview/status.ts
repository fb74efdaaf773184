export const STATUS_PATH = "/_preview";

/** What a preview tells an open page. */
export interface PreviewStatus {
  /** Changes when the page must load again, as when the project's settings have changed. */
  edition: string;
  /** What must be mended. */
  message?: string;
  isBusy: boolean;
  /** How far the fits have got. */
  progress: string;
  /** Whether there is anything to show at the page's address yet. */
  hasPage: boolean;
  /** Whether all that the page could show has been fitted to the latest data. */
  isFitted: boolean;
  /** For a report: the hash of its latest data. Its page holds the hash of those that it was made from. */
  data?: string;
  /** Changes with the reports' titles and headings. */
  listing: string;
}
