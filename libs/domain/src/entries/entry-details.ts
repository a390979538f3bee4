/** What a feed, a catalogue or a person says about an entry beyond its tags. What is unknown is absent. */
export interface EntryDetails {
  /** Plain text. */
  description?: string;
  /** `image`, `homePage` and `license` are http or https addresses. */
  image?: string;
  homePage?: string;
  license?: string;
  /** The publisher's lasting name for an episode. */
  guid?: string;
  /** ISO 8601. */
  publishedAt?: string;
  language?: string;
  copyright?: string;
  mediaType?: string;
}
