/** Makes a {@link dev.lanewise.Shader} from GLSL, HLSL or SPIR-V, and validates it. */
package dev.lanewise.source;
