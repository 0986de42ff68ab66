/** Variables, pointers, and the instructions that access or order memory. */
package dev.lanewise.lower.memory;
