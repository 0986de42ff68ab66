package dev.lanewise.llvm.analysis;

/**
 * What some nodes and their children contain. The depth of a label is the number of blocks around and including its
 * own, and an exit counts as a jump to depth 0.
 *
 * @param size the nodes
 * @param loopSize the nodes that are inside loops
 * @param carried the most per-lane values that one loop carries
 * @param orderedAtomics the atomics whose order shows; one in a loop counts twice
 * @param divergentDepth the least depth to which some lanes may jump without the others
 * @param uniformDepth the least depth to which all lanes jump together
 * @param features bits, from this record's constants
 */
public record Summary(
        int size, int loopSize, int carried, int orderedAtomics, int divergentDepth, int uniformDepth, int features) {
    /** Needs all lanes of the batch to arrive before any goes on. */
    public static final int WHOLE_BATCH = 1;

    /** Needs the lanes of a workgroup in one chunk. */
    public static final int WHOLE_WORKGROUP = 2;

    /** Needs the lanes of a subgroup in one chunk. */
    public static final int WHOLE_SUBGROUP = 4;

    public static final int PER_LANE = 8;

    /** Has a loop or a rare call, either of which may end the whole run. */
    public static final int MAY_STOP = 16;

    public static final int READS_SHARED = 32;
    public static final int WRITES_SHARED = 64;

    static final int NOWHERE = Integer.MAX_VALUE;
    static final Summary EMPTY = new Summary(0, 0, 0, 0, NOWHERE, NOWHERE, 0);

    static Summary of(int features) {
        return new Summary(1, 0, 0, 0, NOWHERE, NOWHERE, features);
    }

    public boolean has(int feature) {
        return (features & feature) != 0;
    }

    /** Returns whether some lanes may leave these nodes by a jump while others go on. */
    public boolean losesLanes() {
        return divergentDepth != NOWHERE;
    }

    Summary plus(Summary other) {
        return new Summary(
                size + other.size,
                loopSize + other.loopSize,
                Math.max(carried, other.carried),
                orderedAtomics + other.orderedAtomics,
                Math.min(divergentDepth, other.divergentDepth),
                Math.min(uniformDepth, other.uniformDepth),
                features | other.features);
    }

    /** Returns the summary of a block at this depth that has these nodes as its body. */
    Summary inBlock(int depth) {
        return new Summary(
                size,
                loopSize,
                carried,
                orderedAtomics,
                divergentDepth < depth ? divergentDepth : NOWHERE,
                uniformDepth < depth ? uniformDepth : NOWHERE,
                features);
    }

    Summary inLoop(int values) {
        return new Summary(
                size + 1,
                size + 1,
                Math.max(carried, values),
                Math.min(2, 2 * orderedAtomics),
                divergentDepth,
                uniformDepth,
                features | MAY_STOP | (values > 0 ? PER_LANE : 0));
    }
}
