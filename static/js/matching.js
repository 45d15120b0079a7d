const plain = (text) => text.normalize("NFD").replace(/\p{Mark}/gu, "").toLowerCase();

// Whether the text has every word of the search, whatever its capitals and accents.
export function matches(text, search) {
  const searched = plain(text);
  return plain(search).split(/\s+/).every((word) => searched.includes(word));
}
