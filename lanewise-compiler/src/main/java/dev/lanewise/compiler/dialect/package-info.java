/** Rewrites the shaders of engines and other APIs into what the compiler takes. Every line keeps its number. */
package dev.lanewise.compiler.dialect;
