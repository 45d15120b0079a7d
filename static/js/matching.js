export const fold = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();

// Keyboards differ in their apostrophe, and people leave it out.
export const searchKey = (text) => fold(text.replace(/['`´‘’ʻʼʾʿ′]/g, ""));

// Whether the text has every word of the search, whatever its capitals, accents and apostrophes.
export function matches(text, search) {
  const searched = searchKey(text);
  return searchKey(search).split(/\s+/).every((word) => searched.includes(word));
}
