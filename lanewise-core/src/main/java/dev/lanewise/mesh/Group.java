package dev.lanewise.mesh;

import dev.lanewise.engine.Batch;
import dev.lanewise.engine.Call;
import dev.lanewise.engine.Masks;
import dev.lanewise.engine.View;
import dev.lanewise.engine.WorkgroupLanes;
import dev.lanewise.ir.Dim3;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Program;
import dev.lanewise.lower.Port;
import dev.lanewise.report.Location;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The task or mesh workgroup that one slot of a batch holds now: who it is, and what it has done. */
final class Group {
    /** The last write to a word. */
    record Write(Location location, int lane, boolean initializer) {}

    private final Program program;
    private final Chunk chunk;
    private final Batch batch;
    private final WorkgroupLanes lanes;
    private final int slot;
    private final RuleViolations violations;
    private final Counts counts;
    private final Map<Integer, @Nullable Write[]> writes = new HashMap<>();
    private int place;

    Group(Program program, Chunk chunk, Batch batch, int slot, RuleViolations violations) {
        this.program = program;
        this.chunk = chunk;
        this.batch = batch;
        this.lanes = (WorkgroupLanes) batch.invocations();
        this.slot = slot;
        this.violations = violations;
        this.counts = new Counts(this, lanes, violations);
    }

    void start() {
        place = (int) lanes.workgroupIndex(slot);
        counts.clear();
        writes.clear();
    }

    int place() {
        return place;
    }

    Dim3 id() {
        return chunk.workgroupId(place);
    }

    Launch launch() {
        return chunk.launch(place);
    }

    Counts counts() {
        return counts;
    }

    RuleViolations violations() {
        return violations;
    }

    String describe() {
        return chunk.describe(place);
    }

    String describe(int lane) {
        return lanes.describe(lane);
    }

    long[] live() {
        return batch.live();
    }

    int firstLane() {
        return slot * lanes.lanesPerWorkgroup();
    }

    int endLane() {
        return firstLane() + lanes.lanesPerWorkgroup();
    }

    /** Returns the first of the workgroup's lanes that a mask has, or -1. */
    int first(long[] mask) {
        return next(mask, firstLane() - 1);
    }

    int next(long[] mask, int after) {
        int lane = Masks.next(mask, after + 1);
        return lane < endLane() ? lane : -1;
    }

    /** Returns a word of one of the workgroup's memories, or zero outside it. */
    int word(int memory, int index) {
        return batch.view(memory).word(index, firstLane());
    }

    /** Copies a port of the first {@code count} vertices or primitives to every {@code step}th word from {@code at}. */
    void read(Port port, int count, int[] into, int at, int step) {
        View view = batch.view(port.memory());
        for (int n = 0; n < count; n++) {
            int from = view.place(port.word() + n * port.stride(), firstLane());
            into[at + n * step] = from < 0 ? 0 : port.widen(view.storage().word(from));
        }
    }

    int[] copyOf(int memory) {
        View view = batch.view(memory);
        int from = view.base() + view.laneOffsets()[firstLane()];
        int[] words = new int[view.limit()];
        view.storage().readWords(from, words, 0, words.length);
        return words;
    }

    /** Returns the last write to each word of a memory. Writes are only tracked where violations are wanted. */
    @Nullable
    Write[] writes(int memory) {
        return writes.computeIfAbsent(
                memory, _ -> new Write[program.memories().get(memory).size() / 4]);
    }

    /** Returns the last write to a word, or null. */
    @Nullable
    Write write(int memory, int index) {
        @Nullable Write[] all = writes(memory);
        return index < all.length ? all[index] : null;
    }

    void wrote(Instruction instruction, ChunkOperation.Wrote wrote, Call call) {
        @Nullable Write[] all = writes(wrote.memory());
        int[] indices = call.ints(0);
        long[] active = call.active();
        for (int lane = first(active); lane >= 0; lane = next(active, lane)) {
            int at = indices[lane];
            if (at >= 0 && at <= all.length - wrote.words()) {
                Write write = new Write(instruction.origin().location(), lane, wrote.initializer());
                Arrays.fill(all, at, at + wrote.words(), write);
                counts.noteWrite(write);
            }
        }
    }
}
