package dev.lanewise.llvm.analysis;

import dev.lanewise.backend.BatchShape;
import dev.lanewise.ir.Program;
import dev.lanewise.ir.Value;
import dev.lanewise.opt.Prepared;
import dev.lanewise.opt.Rates;
import java.util.List;

/** All that is worked out about a program before code is emitted for vectors of one width. */
public final class Analysis {
    /** The most vectors in a chunk, unless a subgroup needs more. */
    private static final int MOST_VECTORS = 4;

    /** In a program past this size, compile time counts for more than the last of the speed. */
    private static final int LARGE_PROGRAM = 2500;

    private final Prepared prepared;
    private final BatchShape shape;
    private final int width;
    private final int registers;
    private final boolean large;
    private final Summaries summaries;
    private final Partition partition;
    private final Patterns patterns;
    private final Strides strides;
    private final List<Part> prologue;
    private final List<Part> body;
    private final Lifetimes lifetimes;
    private final Slots slots;

    /** The CPU has {@code registers} vector registers of {@code width} lanes. */
    public Analysis(Prepared prepared, BatchShape shape, int width, int registers) {
        this.prepared = prepared;
        this.shape = shape;
        this.width = width;
        this.registers = registers;
        BatchShape.Workgroups workgroup = shape.workgroup();
        boolean oneChunk = workgroup.single() && workgroup.usedLanes() <= Math.max(2 * width, shape.subgroupSize());
        this.summaries = new Summaries(prepared, oneChunk);
        this.large = summaries.of(prepared.program().body()).size() > LARGE_PROGRAM;
        this.partition = new Partition(prepared.rates(), summaries);
        int period = Math.max(64, shape.subgroupSize());
        while (!workgroup.single() && workgroup.lanes() > 0 && period % workgroup.lanes() != 0) {
            period += Math.max(64, shape.subgroupSize());
        }
        this.patterns = new Patterns(prepared, shape, workgroup.single() ? shape.capacity() : period);
        this.strides = new Strides(prepared, shape, patterns, width);
        this.prologue = partition.of(prepared.prologue());
        this.body = partition.of(prepared.program().body());
        this.lifetimes = new Lifetimes(prologue, body, prepared.rates(), patterns);
        this.slots = new Slots(lifetimes, partition, shape.capacity(), width);
    }

    /**
     * Returns how many vectors make a chunk of a region. Several hide the latency of dependent operations, for as long
     * as their values fit the registers; each also adds to the time that compiling takes.
     */
    public int vectorsPerChunk(Summary region) {
        int wanted;
        if (region.loopSize() > 0) {
            wanted = region.loopSize() <= 80 && region.size() <= 400
                    ? MOST_VECTORS
                    : large && region.size() > 600 ? 1 : 2;
            while (wanted > 1 && wanted * region.carried() > registers * 3 / 4) {
                wanted /= 2;
            }
        } else {
            wanted = region.size() <= 600 && !large ? 2 : 1;
        }
        int least = leastVectors(region);
        int vectors = Math.ceilDiv(shape.workgroup().usedLanes(), width);
        while (shape.workgroup().single() && wanted > least && vectors % wanted != 0) {
            wanted /= 2;
        }
        return Math.max(least, wanted);
    }

    /** Subgroups that exchange data through workgroup memory without a barrier still run in step, as on most GPUs. */
    private int leastVectors(Summary region) {
        int lanes = 1;
        if (region.has(Summary.WHOLE_SUBGROUP)
                || (region.has(Summary.READS_SHARED) && region.has(Summary.WRITES_SHARED))) {
            lanes = shape.subgroupSize();
        }
        if (region.has(Summary.WHOLE_WORKGROUP)) {
            lanes = Math.max(lanes, Integer.highestOneBit(2 * shape.workgroup().usedLanes() - 1));
        }
        return Math.ceilDiv(lanes, width);
    }

    public boolean perLane(Value value) {
        return partition.perLane(value);
    }

    public Program program() {
        return prepared.program();
    }

    public Rates rates() {
        return prepared.rates();
    }

    public BatchShape shape() {
        return shape;
    }

    /** Returns the lanes in a vector. */
    public int width() {
        return width;
    }

    public Summaries summaries() {
        return summaries;
    }

    public Patterns patterns() {
        return patterns;
    }

    public Strides strides() {
        return strides;
    }

    public List<Part> prologue() {
        return prologue;
    }

    public List<Part> body() {
        return body;
    }

    public Lifetimes lifetimes() {
        return lifetimes;
    }

    public Slots slots() {
        return slots;
    }
}
