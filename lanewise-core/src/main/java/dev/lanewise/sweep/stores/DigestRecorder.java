package dev.lanewise.sweep.stores;

import dev.lanewise.device.Device;
import dev.lanewise.engine.Extension;
import dev.lanewise.ir.Program;
import dev.lanewise.lower.Lowered;
import dev.lanewise.memory.Bindings;
import dev.lanewise.pipeline.Observer;
import dev.lanewise.sweep.outputs.Hashes;
import dev.lanewise.sweep.outputs.Scalars;
import java.util.Comparator;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Watches the commands of a whole program, and hands on a digest of each one's stores as it ends. */
public final class DigestRecorder implements Observer {
    private final StoreRecorder stores = new StoreRecorder();
    private final Function<Lowered, String> names;
    private final Consumer<StoreDigest> sink;
    private long command;

    /** {@code names} gets each shader as it runs, which may be a rewritten copy with the same entry point. */
    public DigestRecorder(Function<Lowered, String> names, Consumer<StoreDigest> sink) {
        this.names = names;
        this.sink = sink;
    }

    @Override
    public Instrumentation instrumentation() {
        return stores.instrumentation();
    }

    @Override
    public Extension watch(Lowered shader, Program program, Device device, Bindings bindings) {
        return stores.watch(shader, program, device, bindings);
    }

    @Override
    public void commandEnded() {
        command++;
        stores.commandEnded();
        for (StoreRecorder.Step step : stores.drain()) {
            String name = names.apply(step.shader);
            step.buffers.forEach((handle, buffer) -> sink.accept(new Sums(step, buffer).digest(command, name, handle)));
            step.digests.forEach(
                    (line, hash) -> sink.accept(new StoreDigest(command, name, -1, hash[0], 0, 0, Double.SIZE, line)));
        }
    }

    /** The sums over the written numbers of one buffer. */
    private static final class Sums {
        private final StoreRecorder.Step step;
        private final long[] writesBySite;
        private long hash;
        private double projection;
        private double squares;
        private int floatWidth = Double.SIZE;

        Sums(StoreRecorder.Step step, StoreRecorder.Written buffer) {
            this.step = step;
            this.writesBySite = new long[step.sites.size()];
            for (Scalars scalars : buffer.scalars()) {
                scalars.forEach((cell, offset) -> {
                    int site = buffer.sites[offset / 4];
                    if (site != 0) {
                        writesBySite[site - 1]++;
                        add(cell, cell.bits(buffer.contents, offset), Hashes.mix(offset));
                    }
                    return true;
                });
            }
        }

        private void add(Scalars.Cell cell, long bits, long place) {
            double value = cell.floatWidth() == 0 ? 0 : cell.value(bits);
            if (cell.floatWidth() == 0 || !Double.isFinite(value)) {
                hash += Hashes.mix(place + (cell.floatWidth() == 0 ? bits : Double.doubleToLongBits(value)));
            } else {
                projection += value * (place / 0x1p64 + Math.copySign(0.5, (double) place));
                squares += value * value;
                floatWidth = Math.min(floatWidth, cell.floatWidth());
            }
        }

        StoreDigest digest(long command, String shader, int handle) {
            int busiest = IntStream.range(0, writesBySite.length)
                    .boxed()
                    .max(Comparator.comparingLong(site -> writesBySite[site]))
                    .orElseThrow();
            return new StoreDigest(
                    command, shader, handle, hash, projection, Math.sqrt(squares), floatWidth, step.sites.get(busiest));
        }
    }
}
