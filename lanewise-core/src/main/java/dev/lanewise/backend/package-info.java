/**
 * What the engine and a compiler to machine code agree on. The compiler is a service, {@link
 * dev.lanewise.backend.Backend}, so the core runs without it.
 */
package dev.lanewise.backend;
