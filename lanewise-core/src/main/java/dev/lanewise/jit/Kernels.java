package dev.lanewise.jit;

import java.lang.invoke.MethodHandles;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.Map;

/** Defines kernels, and keeps the latest so that equal segments share one: in one shader, and across devices and shaders. */
final class Kernels {
    private static final int KEPT = 512;

    /** A kernel, and whether HotSpot has been seen to compile it. */
    static final class Entry {
        final Kernel kernel;
        volatile boolean ready;

        Entry(Kernel kernel) {
            this.kernel = kernel;
        }
    }

    private static final Map<ByteBuffer, Entry> LATEST = new LinkedHashMap<>(16, 0.75f, true);

    private Kernels() {}

    static synchronized Entry of(byte[] bytes) {
        Entry entry = LATEST.computeIfAbsent(ByteBuffer.wrap(bytes), _ -> new Entry(define(bytes)));
        if (LATEST.size() > KEPT) {
            LATEST.remove(LATEST.keySet().iterator().next());
        }
        return entry;
    }

    /** A hidden class is unloaded with the last plan that uses it. */
    private static Kernel define(byte[] bytes) {
        try {
            return (Kernel) MethodHandles.lookup()
                    .defineHiddenClass(bytes, true)
                    .lookupClass()
                    .getConstructor()
                    .newInstance();
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("a generated kernel cannot be loaded", e);
        }
    }
}
