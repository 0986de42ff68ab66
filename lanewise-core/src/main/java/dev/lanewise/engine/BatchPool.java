package dev.lanewise.engine;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A plan's idle batches. They are held weakly, so only a plan that is in use keeps their memory. */
final class BatchPool {
    private static final int MOST = 2 * Runtime.getRuntime().availableProcessors() + 2;

    private final List<WeakReference<Batch>> idle = new ArrayList<>();

    synchronized @Nullable Batch take(long[] populated) {
        for (int n = idle.size() - 1; n >= 0; n--) {
            Batch batch = idle.get(n).get();
            if (batch == null || batch.isPopulated(populated)) {
                idle.remove(n);
                if (batch != null) {
                    return batch;
                }
            }
        }
        return null;
    }

    synchronized void add(Batch batch) {
        if (idle.size() == MOST) {
            idle.removeFirst();
        }
        idle.add(new WeakReference<>(batch));
    }
}
