package dev.lanewise.jit;

import java.lang.reflect.Method;
import java.util.concurrent.locks.LockSupport;

/**
 * Finds the incubating Vector API. It is only ever named in generated code, so that nothing needs it to compile or to
 * start: naming it on the command line would print a warning and switch off much of the JVM's start-up cache.
 */
final class VectorModule {
    static final String NAME = "jdk.incubator.vector";

    /** Usable where java.base exports its package to us, as the launcher arranges. */
    static final String MODULES = "jdk.internal.module.Modules";

    /** The 32-bit lanes of the CPU's vectors, or 0 without the Vector API. */
    static final int LANES = load();

    /** Whether the CPU keeps masks as bits, as AVX-512 does. */
    static final boolean MASK_REGISTERS = LANES == 16;

    /** Whether masked stores are instructions. Where they are not, they are many times slower than the interpreter. */
    static final boolean MASKED_STORES = LANES >= 8;

    private static final int GATHER_CALLS = 8000;

    private VectorModule() {}

    /**
     * Runs the Vector API's gather until HotSpot has a profile of it. Without one it does not inline a method on the way,
     * and boxes the vectors of a kernel that gathers. The launcher spares us this with a flag.
     */
    static void profileGather() {
        try {
            Class<?> ints = Class.forName(NAME + ".IntVector");
            Object species = preferred(ints.getName());
            Method gather = ints.getMethod(
                    "fromArray",
                    Class.forName(NAME + ".VectorSpecies"),
                    int[].class,
                    int.class,
                    int[].class,
                    int.class);
            int[] zeros = new int[LANES];
            for (int call = 1; call <= GATHER_CALLS; call++) {
                gather.invoke(null, species, zeros, 0, zeros, 0);
                // Profiles are kept by compiled code, which needs a moment to arrive.
                if (call % 400 == 0) {
                    LockSupport.parkNanos(2_000_000);
                }
            }
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("the Vector API has no gather", e);
        }
    }

    /** Calls a method without parameters on the preferred species of a class of vectors. */
    static Object ask(String vectorClass, String method) {
        try {
            return Class.forName(NAME + ".VectorSpecies").getMethod(method).invoke(preferred(vectorClass));
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("the Vector API has no " + method, e);
        }
    }

    /** Returns the class of the shuffles of ints. */
    static Class<?> shuffleType() {
        try {
            return Class.forName(NAME + ".VectorSpecies")
                    .getMethod("shuffleFromValues", int[].class)
                    .invoke(preferred(Species.INTS.className), new int[LANES])
                    .getClass();
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("the Vector API has no shuffles", e);
        }
    }

    private static Object preferred(String vectorClass) throws ReflectiveOperationException {
        return Class.forName(vectorClass).getField("SPECIES_PREFERRED").get(null);
    }

    private static int load() {
        try {
            Module module = ModuleLayer.boot().findModule(NAME).orElse(null);
            if (module == null) {
                module = (Module) Class.forName(MODULES)
                        .getMethod("loadModule", String.class)
                        .invoke(null, NAME);
            }
            VectorModule.class.getModule().addReads(module);
            int lanes = (int) ask(NAME + ".IntVector", "length");
            return lanes >= 4 && lanes <= 16 ? lanes : 0;
        } catch (ReflectiveOperationException | LinkageError e) {
            return 0;
        }
    }
}
