/** The tags that hold a reference or change how the rest is read. The scanner passes over the others. */
export const TAG_NAMES: readonly string[] = `a area audio base embed frame iframe image img input link math meta noembed
  noframes object plaintext script source style svg template textarea title track video xmp`.split(/\s+/)

/** The attributes that can be read. There is one bit for each in a 32-bit mask. */
export const ATTRIBUTE_NAMES = [
  'background',
  'charset',
  'color',
  'content',
  'data',
  'encoding',
  'face',
  'href',
  'http-equiv',
  'imagesrcset',
  'name',
  'poster',
  'rel',
  'size',
  'src',
  'srcdoc',
  'srcset',
  'style',
  'type',
  'xlink:href',
] as const

/** The name of an attribute that can be read. */
export type AttributeName = (typeof ATTRIBUTE_NAMES)[number]
