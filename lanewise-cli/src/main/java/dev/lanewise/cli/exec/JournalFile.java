package dev.lanewise.cli.exec;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lanewise.driver.api.Libc;
import dev.lanewise.driver.session.Journal;
import dev.lanewise.driver.session.ProgramFinding;
import dev.lanewise.driver.session.Session;
import dev.lanewise.driver.session.ShaderUse;
import dev.lanewise.report.Finding;
import dev.lanewise.report.Kind;
import dev.lanewise.report.Location;
import dev.lanewise.report.Severity;
import dev.lanewise.sweep.grid.ShaderSummary;
import dev.lanewise.sweep.stores.StoreDigest;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * One process's journal, which only the same release reads. It starts with counters, which the process keeps mapped so that
 * counting costs nothing and survives a crash; records follow, each appended by one write.
 */
final class JournalFile {
    private static final int WORK_COUNTERS = Journal.Work.values().length;

    /** Past the limit on causes there is one finding for each kind and severity. */
    private static final int COUNTER_BYTES =
            Long.BYTES * (WORK_COUNTERS + Session.MAX_FINDINGS + Kind.values().length * Severity.values().length);

    private static final int FINDING = 1;
    private static final int SHADER = 2;
    private static final int DIGEST = 3;

    private JournalFile() {}

    /** The side of the program. */
    static final class Writer {
        private interface Fields {
            void writeTo(DataOutputStream out) throws IOException;
        }

        private final OutputStream records;
        private final ByteBuffer counters;
        private int findings;

        private Writer(OutputStream records, ByteBuffer counters) {
            this.records = records;
            this.counters = counters;
        }

        /** Returns a new journal in a folder, or null if the command that would read it has ended. */
        static @Nullable Writer create(Path folder) {
            try {
                Path path = Files.createFile(folder.resolve(
                        Instant.now().toEpochMilli() + "-" + Libc.call("getpid") + "-" + System.nanoTime()));
                try (FileChannel channel = FileChannel.open(path, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
                    ByteBuffer counters = channel.map(FileChannel.MapMode.READ_WRITE, 0, COUNTER_BYTES);
                    return new Writer(new FileOutputStream(path.toFile(), true), counters);
                }
            } catch (IOException _) {
                return null;
            }
        }

        synchronized void count(Journal.Work work) {
            counters.putLong(Long.BYTES * work.ordinal(), counters.getLong(Long.BYTES * work.ordinal()) + 1);
        }

        synchronized LongConsumer add(ProgramFinding found) {
            int counter = Long.BYTES * (WORK_COUNTERS + findings++);
            Finding finding = found.finding();
            append(FINDING, out -> {
                write(
                        out,
                        found.pipeline(),
                        found.module(),
                        found.advice(),
                        finding.kind().name(),
                        finding.severity().name());
                write(out, finding.location(), finding.message());
                out.writeInt(finding.related().size());
                for (Finding.Related related : finding.related()) {
                    write(out, related.location(), related.message());
                }
                write(
                        out,
                        Objects.toString(finding.rule(), ""),
                        Objects.toString(finding.device(), ""),
                        Objects.toString(finding.help(), ""));
            });
            return count -> counters.putLong(counter, count);
        }

        void add(ShaderUse shader) {
            append(SHADER, out -> {
                write(
                        out,
                        shader.name(),
                        shader.pipeline(),
                        shader.entry(),
                        shader.summary().format());
                out.writeInt(shader.constants().size());
                for (Map.Entry<Integer, Long> constant : shader.constants().entrySet()) {
                    out.writeInt(constant.getKey());
                    out.writeLong(constant.getValue());
                }
                out.write(shader.code());
            });
        }

        void add(StoreDigest digest) {
            append(DIGEST, out -> write(out, digest.format()));
        }

        private synchronized void append(int type, Fields fields) {
            try {
                ByteArrayOutputStream body = new ByteArrayOutputStream();
                fields.writeTo(new DataOutputStream(body));
                records.write(ByteBuffer.allocate(2 * Integer.BYTES + body.size())
                        .putInt(body.size())
                        .putInt(type)
                        .put(body.toByteArray())
                        .array());
            } catch (IOException e) {
                throw new UncheckedIOException("cannot write the journal of findings", e);
            }
        }

        private static void write(DataOutputStream out, Location place, String message) throws IOException {
            write(out, place.file());
            out.writeInt(place.line());
            write(out, message);
        }

        private static void write(DataOutputStream out, String... texts) throws IOException {
            for (String text : texts) {
                byte[] bytes = text.getBytes(UTF_8);
                out.writeInt(bytes.length);
                out.write(bytes);
            }
        }
    }

    /** The side of the command, which may read while the program is still writing. */
    static final class Reader {
        final List<ShaderUse> shaders = new ArrayList<>();
        final List<StoreDigest> digests = new ArrayList<>();

        private final File file;
        private final List<ProgramFinding> findings = new ArrayList<>();
        private final ByteBuffer counters = ByteBuffer.allocate(COUNTER_BYTES);
        private long position = COUNTER_BYTES;

        Reader(File file) {
            this.file = file;
        }

        /** Reads the counters, and the records that have been completed since the last call. */
        void update() throws IOException {
            try (RandomAccessFile in = new RandomAccessFile(file, "r")) {
                if (in.length() < COUNTER_BYTES) {
                    return;
                }
                in.readFully(counters.array());
                in.seek(position);
                while (in.length() - position >= 2 * Integer.BYTES) {
                    int size = in.readInt();
                    int type = in.readInt();
                    if (size > in.length() - in.getFilePointer()) {
                        return;
                    }
                    byte[] body = new byte[size];
                    in.readFully(body);
                    accept(type, ByteBuffer.wrap(body));
                    position = in.getFilePointer();
                }
            }
        }

        long count(Journal.Work work) {
            return counters.getLong(Long.BYTES * work.ordinal());
        }

        List<ProgramFinding> findings() {
            List<ProgramFinding> counted = new ArrayList<>();
            for (ProgramFinding found : findings) {
                long count = Math.max(1, counters.getLong(Long.BYTES * (WORK_COUNTERS + counted.size())));
                counted.add(found.with(found.finding().withCount(count)));
            }
            return counted;
        }

        private void accept(int type, ByteBuffer in) {
            switch (type) {
                case FINDING -> findings.add(finding(in));
                case SHADER -> shaders.add(shader(in));
                default -> digests.add(StoreDigest.parse(text(in)));
            }
        }

        private static ProgramFinding finding(ByteBuffer in) {
            String pipeline = text(in);
            String module = text(in);
            String advice = text(in);
            Finding finding = Finding.of(
                    Kind.valueOf(text(in)), Severity.valueOf(text(in)), new Location(text(in), in.getInt()), text(in));
            for (int n = in.getInt(); n > 0; n--) {
                finding = finding.withRelated(new Location(text(in), in.getInt()), text(in));
            }
            for (BiFunction<Finding, String, Finding> detail : List.<BiFunction<Finding, String, Finding>>of(
                    Finding::withRule, Finding::withDevice, Finding::withHelp)) {
                String value = text(in);
                finding = value.isEmpty() ? finding : detail.apply(finding, value);
            }
            return new ProgramFinding(finding, pipeline, module, advice, false);
        }

        private static ShaderUse shader(ByteBuffer in) {
            String name = text(in);
            String pipeline = text(in);
            String entry = text(in);
            ShaderSummary summary = ShaderSummary.parse(text(in));
            Map<Integer, Long> constants = new HashMap<>();
            for (int n = in.getInt(); n > 0; n--) {
                constants.put(in.getInt(), in.getLong());
            }
            byte[] code = new byte[in.remaining()];
            in.get(code);
            return new ShaderUse(name, pipeline, code, entry, constants, summary);
        }

        private static String text(ByteBuffer in) {
            byte[] bytes = new byte[in.getInt()];
            in.get(bytes);
            return new String(bytes, UTF_8);
        }
    }
}
