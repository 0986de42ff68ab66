package dev.lanewise.cli.script;

import dev.lanewise.cli.output.Report;
import dev.lanewise.cli.output.Result;
import java.io.File;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Function;
import java.util.function.Supplier;

/** Works on several files at once, and reports them in the order given. */
public final class ParallelFiles {
    /** Lowering recurses as deeply as a shader nests. */
    private static final long STACK_BYTES = Math.min(64L << 20, Long.getLong("lanewise.stack", Long.MAX_VALUE) / 4);

    /** A file is huge if it is over this fraction of the heap, as parsing takes many times its size. */
    private static final int HUGE_SHARE = 256;

    private final Function<String, Result> work;
    private final ReadWriteLock heap = new ReentrantReadWriteLock();
    private final Map<String, Duration> times = new ConcurrentHashMap<>();

    public ParallelFiles(Function<String, Result> work) {
        this.work = work;
    }

    /** Adds a result for each file. */
    public void run(List<String> files, int workers, Report report) {
        if (workers <= 1) {
            for (int n = 0; n < files.size(); n++) {
                String file = files.get(n);
                attempt(files, n, report, () -> timed(file));
            }
            return;
        }
        try (ExecutorService pool = Executors.newFixedThreadPool(
                workers,
                Thread.ofPlatform()
                        .daemon()
                        .name("lanewise-file-", 1)
                        .stackSize(STACK_BYTES)
                        .factory())) {
            List<CompletableFuture<Result>> results = new ArrayList<>();
            for (String file : files) {
                results.add(CompletableFuture.supplyAsync(() -> sharingTheHeap(file), pool));
            }
            for (int n = 0; n < files.size(); n++) {
                CompletableFuture<Result> result = results.get(n);
                result.exceptionally(_ -> null).join();
                // Reporting needs memory too, so it never overlaps with a file that has the heap to itself.
                heap.readLock().lock();
                try {
                    attempt(files, n, report, result::join);
                } finally {
                    heap.readLock().unlock();
                }
            }
        }
    }

    /** Returns how long the work on a file took. */
    public Duration time(String file) {
        return times.getOrDefault(file, Duration.ZERO);
    }

    private static void attempt(List<String> files, int n, Report report, Supplier<Result> result) {
        report.attempt(files.get(n), () -> {
            report.progress().step(files.size() == 1 ? "" : (n + 1) + " of " + files.size());
            return result.get();
        });
    }

    /** A huge file is worked on alone. So is one for a second time, if a neighbour may have taken its memory. */
    private Result sharingTheHeap(String file) {
        if (new File(file).length() > Runtime.getRuntime().maxMemory() / HUGE_SHARE) {
            return holding(heap.writeLock(), file);
        }
        try {
            return holding(heap.readLock(), file);
        } catch (OutOfMemoryError _) {
            return holding(heap.writeLock(), file);
        }
    }

    private Result holding(Lock lock, String file) {
        lock.lock();
        try {
            return timed(file);
        } finally {
            lock.unlock();
        }
    }

    private Result timed(String file) {
        long start = System.nanoTime();
        try {
            return work.apply(file);
        } finally {
            times.put(file, Duration.ofNanos(System.nanoTime() - start));
        }
    }
}
