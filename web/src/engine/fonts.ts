/** The text fonts. They are not in the WebAssembly, as few books use them all and the page itself uses some. */

const addresses: Record<string, string> = import.meta.glob("../../../fonts/*/*.ttf", {
  query: "?url",
  import: "default",
  eager: true,
});

/** By the name of the file. */
export const FONT_ADDRESSES: ReadonlyMap<string, string> = new Map(
  Object.entries(addresses).map(([path, address]) => [path.slice(path.lastIndexOf("/") + 1), address]),
);
