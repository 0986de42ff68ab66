/** Buffers as users give and get them: literals, generators, raw files, NumPy arrays and tables of text. */
package dev.lanewise.cli.data;
