package dev.lanewise.compiler;

import com.sun.management.OperatingSystemMXBean;
import dev.lanewise.report.Finding;
import dev.lanewise.report.LanewiseException;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/**
 * The far end of {@link CompilerProcess}. It answers each compilation on standard input with a module or with errors,
 * and ends when that input does. Past a limit it exits at once, which is the only way to stop native code.
 */
final class CompilerMain {
    static final int MODULE = 1;
    static final int ERRORS = 2;
    static final int EXIT_TIME = 70;
    static final int EXIT_MEMORY = 71;

    /** How much the process may grow over one compilation. */
    static final long MAX_GROWTH_BYTES = 2L << 30;

    private static final int POLL_MILLISECONDS = 200;

    private CompilerMain() {}

    static void main() throws IOException, InterruptedException, ExecutionException {
        DataInputStream in = new DataInputStream(System.in);
        DataOutputStream out = new DataOutputStream(new BufferedOutputStream(System.out));
        while (in.read() >= 0) {
            try {
                int[] words = await(NativeJob.start(Compilation.read(in)::run));
                out.write(MODULE);
                out.writeInt(words.length);
                for (int word : words) {
                    out.writeInt(word);
                }
            } catch (ExecutionException e) {
                if (!(e.getCause() instanceof LanewiseException refusal)) {
                    throw e;
                }
                out.write(ERRORS);
                out.writeInt(refusal.findings().size());
                for (Finding finding : refusal.findings()) {
                    Compilation.writeString(out, finding.location().file());
                    out.writeInt(finding.location().line());
                    Compilation.writeString(out, finding.message());
                }
            }
            out.flush();
        }
    }

    private static int[] await(Future<int[]> job) throws InterruptedException, ExecutionException {
        long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(NativeJob.MAX_SECONDS);
        long least = Long.MAX_VALUE;
        while (true) {
            try {
                return job.get(POLL_MILLISECONDS, TimeUnit.MILLISECONDS);
            } catch (TimeoutException _) {
                long size = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class)
                        .getCommittedVirtualMemorySize();
                least = Math.min(least, size);
                if (size - least > MAX_GROWTH_BYTES) {
                    Runtime.getRuntime().halt(EXIT_MEMORY);
                } else if (System.nanoTime() - deadline > 0) {
                    Runtime.getRuntime().halt(EXIT_TIME);
                }
            }
        }
    }
}
