package dev.lanewise.jit;

import java.lang.invoke.MethodHandles;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Defines kernels, and keeps the latest so that equal segments share one: in one shader, and across devices and shaders. */
final class Kernels {
    private static final int KEPT = 512;
    private static final int ATTEMPTS = 3;

    /** The kernels that HotSpot has optimised, by their bytes. Null marks one that it could not. */
    private static final Map<ByteBuffer, @Nullable Kernel> WARM = new LinkedHashMap<>(16, 0.75f, true);

    private Kernels() {}

    /** Returns a kernel at once; its first thousands of runs are slow. A hidden class is unloaded with its last user. */
    static Kernel cold(byte[] bytes) {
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

    /** Returns a kernel once it is quicker than the interpreter, or null if it never becomes so. */
    static synchronized @Nullable Kernel warm(byte[] bytes, Signature signature) {
        ByteBuffer key = ByteBuffer.wrap(bytes);
        if (!WARM.containsKey(key)) {
            WARM.put(key, optimised(bytes, signature));
            if (WARM.size() > KEPT) {
                WARM.remove(WARM.keySet().iterator().next());
            }
        }
        return WARM.get(key);
    }

    private static @Nullable Kernel optimised(byte[] bytes, Signature signature) {
        for (int attempt = 1; ; attempt++) {
            Kernel kernel = cold(bytes);
            if (new WarmUp(kernel, signature).run()) {
                return kernel;
            }
            if (attempt == ATTEMPTS || !signature.gathers()) {
                return null;
            }
            VectorModule.profileGather();
        }
    }
}
