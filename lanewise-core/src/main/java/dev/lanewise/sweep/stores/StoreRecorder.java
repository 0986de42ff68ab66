package dev.lanewise.sweep.stores;

import dev.lanewise.device.Device;
import dev.lanewise.engine.Batch;
import dev.lanewise.engine.Extension;
import dev.lanewise.engine.Masks;
import dev.lanewise.engine.View;
import dev.lanewise.engine.WorkgroupLanes;
import dev.lanewise.ir.Effect;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Operation;
import dev.lanewise.ir.Program;
import dev.lanewise.ir.Shape;
import dev.lanewise.ir.Value;
import dev.lanewise.lower.Lowered;
import dev.lanewise.lower.Printf;
import dev.lanewise.memory.Bindings;
import dev.lanewise.memory.Storage;
import dev.lanewise.opt.Rewriter;
import dev.lanewise.pipeline.Observer;
import dev.lanewise.raster.Fragments;
import dev.lanewise.report.Location;
import dev.lanewise.sweep.outputs.Hashes;
import dev.lanewise.sweep.outputs.Scalars;
import dev.lanewise.sweep.outputs.Trial;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Notes which store last wrote each word of each buffer, in every dispatch and draw of one run. */
public final class StoreRecorder implements Observer {
    /** Later commands are not recorded once the earlier ones have this many words. */
    static final long MAX_WORDS = 1 << 24;

    static final int MAX_COMMANDS = 4096;

    /** Precedes a store or an atomic, with its handle and index. */
    private record Addressed(int width) implements Operation.External {
        @Override
        public Effect effect() {
            return Effect.WRITES;
        }
    }

    /** Precedes any other effect that outlives the invocation, with its operands. */
    private record Digested() implements Operation.External {
        @Override
        public Effect effect() {
            return Effect.WRITES;
        }
    }

    /** One buffer as a command left it. */
    static final class Written {
        final Memory memory;
        final View view;
        /** For each word, the number of the site that last wrote it, from 1; and the local index of the invocation. */
        final int[] sites;

        final short[] invocations;
        Storage contents = new Storage(0);

        Written(Memory memory, View view) {
            this.memory = memory;
            this.view = view;
            this.sites = new int[view.limit()];
            this.invocations = new short[view.limit()];
        }

        /** Returns the numbers in {@link #contents}. Memory that is reached by its address has no type of its own. */
        List<Scalars> scalars() {
            boolean typed = memory.space() instanceof Memory.Buffer;
            Shape shape = typed
                    ? memory.shape()
                    : new Shape.Sequence(Shape.Form.ARRAY, new Shape.Scalar(Shape.Numeric.UNSIGNED, 32), 0, 4);
            return Scalars.of(new Trial.Output(typed ? memory.name() : "words", contents, shape, null));
        }
    }

    /** What one stage did in one command. Where there are no words to compare, each line's writes are summed up. */
    static final class Step {
        final Lowered shader;
        final List<Location> sites = new ArrayList<>();
        final Map<Integer, Written> buffers = new TreeMap<>();
        final Map<Location, long[]> digests = new LinkedHashMap<>();

        Step(Lowered shader) {
            this.shader = shader;
        }
    }

    private static final Instrumentation PROBES = shader -> new Probes(shader.program()).rewrite(shader.program());

    final List<Step> steps = new ArrayList<>();
    private int ended;
    private long words;

    @Override
    public Instrumentation instrumentation() {
        return PROBES;
    }

    @Override
    public Extension watch(Lowered shader, Program program, Device device, Bindings bindings) {
        Step step = new Step(shader);
        boolean recorded = words < MAX_WORDS && steps.size() < MAX_COMMANDS;
        if (recorded) {
            steps.add(step);
        }
        return new Extension() {
            @Override
            public @Nullable Handler handler(Instruction instruction, Batch batch) {
                return switch (instruction.operation()) {
                    case Addressed _, Digested _ when !recorded -> _ -> {};
                    case Addressed probe ->
                        addressed(step, probe, instruction.origin().location());
                    case Digested _ -> digested(step, instruction);
                    default -> null;
                };
            }

            @Override
            public boolean serial() {
                return true;
            }
        };
    }

    @Override
    public void commandEnded() {
        for (; ended < steps.size(); ended++) {
            for (Written buffer : steps.get(ended).buffers.values()) {
                View view = buffer.view;
                buffer.contents = new Storage(view.bytes());
                view.storage().copyTo(4 * view.base(), buffer.contents, 0, view.bytes());
                words += view.limit();
            }
        }
    }

    /** Returns the steps of the commands that have ended, and forgets them. */
    List<Step> drain() {
        List<Step> done = List.copyOf(steps.subList(0, ended));
        steps.subList(0, ended).clear();
        ended = 0;
        words = 0;
        return done;
    }

    private static Extension.Handler addressed(Step step, Addressed probe, Location location) {
        step.sites.add(location);
        int site = step.sites.size();
        return call -> {
            Batch batch = call.batch();
            long[] lanes = batch.withoutHelpers(call.active());
            int[] handles = call.ints(0);
            int[] indices = call.ints(1);
            for (int lane = Masks.next(lanes, 0); lane >= 0; lane = Masks.next(lanes, lane + 1)) {
                View view = batch.view(handles[lane]);
                long word = Integer.toUnsignedLong(indices[lane]) * Math.min(4, probe.width()) / 4;
                if (view.owner() == View.Owner.DEVICE && word < view.limit()) {
                    Written buffer = step.buffers.computeIfAbsent(
                            handles[lane],
                            handle ->
                                    new Written(step.shader.program().memories().get(Memory.indexOf(handle)), view));
                    int end = (int) Math.min(view.limit(), word + Math.ceilDiv(probe.width(), 4));
                    int invocation = batch.invocations() instanceof WorkgroupLanes group ? group.localIndex(lane) : -1;
                    Arrays.fill(buffer.sites, (int) word, end, site);
                    Arrays.fill(buffer.invocations, (int) word, end, (short) invocation);
                }
            }
        };
    }

    private static Extension.Handler digested(Step step, Instruction probe) {
        long[] digest = step.digests.computeIfAbsent(probe.origin().location(), _ -> new long[1]);
        return call -> {
            long[] lanes = call.batch().withoutHelpers(call.active());
            for (int lane = Masks.next(lanes, 0); lane >= 0; lane = Masks.next(lanes, lane + 1)) {
                long hash =
                        call.batch().invocations() instanceof Fragments at ? ((long) at.y(lane) << 32) + at.x(lane) : 0;
                for (int n = 0; n < probe.operands().size(); n++) {
                    hash = Hashes.mix(hash) + call.bits(n, lane);
                }
                digest[0] += Hashes.mix(hash);
            }
        };
    }

    private static final class Probes extends Rewriter {
        private final Program program;

        Probes(Program program) {
            this.program = program;
        }

        @Override
        protected void instruction(Instruction instruction) {
            Operation operation = instruction.operation();
            List<Value> operands = map(instruction.operands());
            boolean writes = operation.effect() == Effect.WRITES;
            if (writes && operation instanceof Operation.Access access) {
                Memory memory = program.memoryOf(operands.getFirst());
                Memory.Space space = memory == null ? Memory.Simple.DEVICE_ADDRESS : memory.space();
                if (space == Memory.Simple.OUTPUT || space == Memory.Simple.WORKGROUP_INTERFACE) {
                    out.values(new Digested(), List.of(), operands);
                } else if (space != Memory.Simple.PRIVATE && space != Memory.Simple.WORKGROUP) {
                    out.effect(new Addressed(access.width()), operands.get(0), operands.get(1));
                }
            } else if (operation == Operation.Helper.DEMOTE
                    || (writes && operation instanceof Operation.External && !(operation instanceof Printf))) {
                out.values(new Digested(), List.of(), operands);
            }
            copy(instruction, operands);
        }
    }
}
