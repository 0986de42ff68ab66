/**
 * From what users write to SPIR-V. {@link dev.lanewise.compiler.ShaderLoader} loads a shader in any language, {@link
 * dev.lanewise.compiler.Validator} applies every static rule, and {@link dev.lanewise.compiler.TextFiles} reads text
 * however it was saved. The work is done by shaderc and SPIRV-Tools, one native library that is loaded on first use.
 * Everything here may be called from several threads at once.
 */
package dev.lanewise.compiler;
