// What the build puts into the page.
declare module "built-in-content" {
  /** By path. */
  export const files: Record<string, string>;
  export const samples: { group: string; title: string; name: string; text: string }[];
}
