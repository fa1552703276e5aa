/** The content security policy admits a style element only with this value, which is new in each response. */
export const STYLE_NONCE = document.querySelector<HTMLMetaElement>('meta[name="style-nonce"]')?.nonce ?? '';

// The scroll lock of Mantine's dialogs looks for it under this name.
Object.assign(globalThis, { __webpack_nonce__: STYLE_NONCE });
