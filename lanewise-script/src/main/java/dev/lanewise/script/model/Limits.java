package dev.lanewise.script.model;

/** How much a script may ask for. docs/scripts.md lists these. */
public final class Limits {
    /** The bytes of all buffers together. Half of the Java heap is the limit where that is less. */
    public static final int MAX_BUFFER_BYTES = 1 << 30;

    /** How many commands stand in a script. */
    public static final int MAX_WRITTEN_COMMANDS = 100_000;

    /** How many commands a script carries out, repeats counted. */
    public static final int MAX_COMMANDS = 1_000_000;

    /** The scalars in one {@code STRUCT}. */
    public static final int MAX_STRUCT_SCALARS = 65_536;

    /** The length of every other list: of shaders, of buffers, of a pipeline's bindings and so on. */
    public static final int MAX_DECLARATIONS = 4096;

    private Limits() {}

    /** Returns the most bytes that a script's buffers may take in this JVM. */
    public static long bufferBytes() {
        return Math.min(MAX_BUFFER_BYTES, Runtime.getRuntime().maxMemory() / 2);
    }
}
