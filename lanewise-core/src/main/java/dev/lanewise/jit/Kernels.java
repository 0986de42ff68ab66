package dev.lanewise.jit;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Defines kernels, and keeps the latest so that equal segments share one: in one shader, and across devices and shaders. */
final class Kernels {
    private static final int KEPT = 512;

    /** Kernels warm up side by side, so that HotSpot's compilers always have the next one. */
    private static final int AT_ONCE = 4;

    private static final long NAP_NANOS = 2_000_000;

    /** The kernels that HotSpot has optimised, by their bytes. Null marks one that it could not. */
    private static final Map<ByteBuffer, @Nullable Kernel> WARM = new LinkedHashMap<>(16, 0.75f, true);

    /** A kernel that is warming up, and the drafts that have its bytes. */
    private record Pending(ByteBuffer key, WarmUp warmUp, List<Draft> drafts) {}

    private Kernels() {}

    /** Returns a kernel at once; its first thousands of runs are slow. */
    static Kernel cold(byte[] bytes) {
        return (Kernel) Classes.instantiate(bytes);
    }

    /** Takes drafts until it gets null, and installs each once it is quicker than the interpreter. Returns how many never were. */
    static synchronized int warm(Supplier<@Nullable Draft> drafts) {
        Map<ByteBuffer, Pending> warming = new LinkedHashMap<>();
        int failed = 0;
        while (true) {
            Draft draft = warming.size() < AT_ONCE ? drafts.get() : null;
            if (draft != null) {
                ByteBuffer key = ByteBuffer.wrap(draft.bytes());
                if (WARM.containsKey(key)) {
                    failed += install(WARM.get(key), List.of(draft));
                    continue;
                }
                warming.computeIfAbsent(key, _ -> new Pending(key, new WarmUp(draft), new ArrayList<>()))
                        .drafts()
                        .add(draft);
            } else if (warming.isEmpty()) {
                return failed;
            }
            for (Pending pending : List.copyOf(warming.values())) {
                if (pending.warmUp().step()) {
                    warming.remove(pending.key());
                    keep(pending.key(), pending.warmUp().result());
                    failed += install(pending.warmUp().result(), pending.drafts());
                }
            }
            LockSupport.parkNanos(NAP_NANOS);
        }
    }

    private static void keep(ByteBuffer key, @Nullable Kernel kernel) {
        WARM.put(key, kernel);
        if (WARM.size() > KEPT) {
            WARM.remove(WARM.keySet().iterator().next());
        }
    }

    private static int install(@Nullable Kernel kernel, List<Draft> drafts) {
        if (kernel == null) {
            return drafts.size();
        }
        drafts.forEach(draft -> draft.install().accept(kernel));
        return 0;
    }
}
