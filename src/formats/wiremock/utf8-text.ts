/** WireMock sends text as UTF-8 whatever charset it claims to be in. We would honour the claim, unless given bytes. */
export const claimsOtherCharset = (text: string, contentType = ''): boolean =>
  (/charset="?(?!"?utf-?8)/i.test(contentType) ||
    /^\s*<\?xml[^>]*encoding\s*=\s*["'](?!utf-?8)/i.test(text)) &&
  (/\P{ASCII}/u.test(text) || /utf-?(16|32)/i.test(contentType + text.slice(0, 100)));
