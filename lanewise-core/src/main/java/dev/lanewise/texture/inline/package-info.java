/**
 * Spells image operations out as loads, stores and arithmetic for the formats and samplers that are bound, so that
 * machine code need not return to Java for them. The results have the same bits as those of the package above, but for
 * the sign of a zero, and where a coordinate is NaN.
 */
package dev.lanewise.texture.inline;
