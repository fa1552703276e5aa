/** Where a file is sent, from a source's `dataUrl`. `graph` is the IRI of the one named graph that it is for. */
export function uploadUrl(
  dataUrl: string,
  { graph, allowIllFormedIris }: { readonly graph?: string; readonly allowIllFormedIris?: boolean },
): string {
  const parameters = [
    ...(graph === undefined ? [] : [`graph=${encodeURIComponent(graph)}`]),
    ...(allowIllFormedIris ? ['illFormedIris=allow'] : []),
  ];
  return parameters.length > 0 ? `${dataUrl}?${parameters.join('&')}` : dataUrl;
}
