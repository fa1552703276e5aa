export function toRe2Syntax(source: string, flags: string): string | undefined {
  if (!/^[smixq]*$/.test(flags)) return undefined;
  const modes = flags.replace(/[xq]/g, '');
  return (modes && `(?${modes})`) + source;
}
