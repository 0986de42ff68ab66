package dev.lanewise.bench;

import dev.lanewise.bench.work.Job;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/**
 * What one implementation made of a workload.
 *
 * @param first the milliseconds from SPIR-V to the end of the first run
 * @param warm the median milliseconds of the last third of the later runs
 */
record Measurement(String implementation, double first, double warm, int[] output) {
    private static final int LEAST_RUNS = 9;

    /** Runs a job once, and then again for so long. */
    static Measurement take(String implementation, Job job, Duration duration) {
        long start = System.nanoTime();
        Runnable run = job.compile();
        run.run();
        long now = System.nanoTime();
        double first = (now - start) / 1e6;
        List<Long> times = new ArrayList<>();
        for (long end = now + duration.toNanos(); now < end || times.size() < LEAST_RUNS; ) {
            long before = now;
            run.run();
            now = System.nanoTime();
            times.add(now - before);
        }
        List<Long> late = times.stream().skip(2L * times.size() / 3).sorted().toList();
        return new Measurement(implementation, first, late.get(late.size() / 2) / 1e6, job.output());
    }

    void write(Path file) throws IOException {
        try (DataOutputStream out = new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
            out.writeUTF(implementation);
            out.writeDouble(first);
            out.writeDouble(warm);
            out.writeInt(output.length);
            for (int word : output) {
                out.writeInt(word);
            }
        }
    }

    static Measurement read(Path file) throws IOException {
        try (DataInputStream in = new DataInputStream(new BufferedInputStream(Files.newInputStream(file)))) {
            Measurement read = new Measurement(in.readUTF(), in.readDouble(), in.readDouble(), new int[in.readInt()]);
            for (int n = 0; n < read.output.length; n++) {
                read.output[n] = in.readInt();
            }
            return read;
        }
    }
}
