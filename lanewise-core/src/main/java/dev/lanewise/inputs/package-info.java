/** What a shader needs of its inputs: where their values go, read from its code, and how far a run reaches into them. */
package dev.lanewise.inputs;
