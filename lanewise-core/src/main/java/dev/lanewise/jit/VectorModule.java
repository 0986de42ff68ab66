package dev.lanewise.jit;

/**
 * Finds the incubating Vector API. It is only ever named in generated code, so that nothing needs it to compile or to
 * start: naming it on the command line would print a warning and switch off much of the JVM's start-up cache.
 */
final class VectorModule {
    private static final String NAME = "jdk.incubator.vector";

    /** The 32-bit lanes of the CPU's vectors, or 0 without the Vector API. */
    static final int LANES = load();

    /** Whether the CPU keeps masks as bits, as AVX-512 does. */
    static final boolean MASK_REGISTERS = LANES == 16;

    /** Whether masked stores are instructions. Where they are not, they are many times slower than the interpreter. */
    static final boolean MASKED_STORES = LANES >= 8;

    private VectorModule() {}

    private static int load() {
        try {
            Module module = ModuleLayer.boot().findModule(NAME).orElse(null);
            if (module == null) {
                // Works where java.base exports this package to us, as the launcher arranges.
                module = (Module) Class.forName("jdk.internal.module.Modules")
                        .getMethod("loadModule", String.class)
                        .invoke(null, NAME);
            }
            VectorModule.class.getModule().addReads(module);
            Object species = Class.forName(NAME + ".IntVector")
                    .getField("SPECIES_PREFERRED")
                    .get(null);
            int lanes = (int)
                    Class.forName(NAME + ".VectorSpecies").getMethod("length").invoke(species);
            return lanes >= 4 && lanes <= 16 ? lanes : 0;
        } catch (ReflectiveOperationException | LinkageError e) {
            return 0;
        }
    }
}
