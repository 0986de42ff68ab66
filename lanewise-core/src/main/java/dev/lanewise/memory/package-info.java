/** Storage that outlives a dispatch, and how it is bound to a shader. */
package dev.lanewise.memory;
