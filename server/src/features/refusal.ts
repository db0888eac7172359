/** A refusal is a sentence that tells the user why a request has no result. */

export interface Refusal {
  readonly refusal: string;
}
