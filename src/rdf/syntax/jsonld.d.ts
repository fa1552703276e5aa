/** The part of the package that is used here. It publishes no types. */
declare module 'jsonld' {
  interface ExpandOptions {
    base: string | null;
    documentLoader(url: string): Promise<never>;
    eventHandler(call: { event: { code: string; details: Record<string, string | null> } }): void;
  }

  const jsonld: {
    expand(document: object, options: ExpandOptions): Promise<unknown[]>;
    url: { isAbsolute(value: string): boolean };
  };
  export default jsonld;
}
