package dev.lanewise.ir;

/**
 * An operation across the active lanes of a subgroup. Lowering builds the rest from these: all shuffles, broadcasts and
 * rotations from {@link Shuffle}, votes from {@link Combine}, and ballot arithmetic from plain operations.
 */
public sealed interface Subgroup extends Operation {
    /** Returns the name that the shader's author knows, such as {@code subgroupShuffleUp}. */
    String name();

    @Override
    default Effect effect() {
        return Effect.READS;
    }

    /** Gives true in the lowest active lane. */
    record Elect(String name) implements Subgroup {}

    /** Gives four {@code I32}s, lowest lanes first, with a bit for each active lane in which operand 0 is true. */
    record Ballot(String name) implements Subgroup {}

    /** Gives operand 0 of the lowest active lane. */
    record First(String name) implements Subgroup {}

    /**
     * Gives operand 0 of the lane that operand 1 numbers. From an inactive or missing lane the result is undefined, and
     * runs as zero. Helpers always take part in a {@code quad} operation.
     */
    record Shuffle(String name, boolean quad) implements Subgroup {}

    /** Which lanes a {@link Combine} covers. */
    enum Span {
        ALL,
        INCLUSIVE,
        EXCLUSIVE
    }

    /**
     * Folds operand 0 with {@code op} within clusters of {@code cluster} lanes, or the whole subgroup for 0. Lanes that
     * take no part count as {@link #neutral}. Floats round by the order, so that is fixed, as a tree: a reduction folds
     * the upper half onto the lower until one lane is left; a scan, for blocks of 2, 4 and so on, folds the last lane
     * of each lower half into the upper half. An exclusive scan folds the identity with the previous lane's sum.
     */
    record Combine(String name, Op op, Constant identity, Span span, int cluster, boolean quad) implements Subgroup {
        /** Returns the value that changes no bit of another, which for floats the identity may. */
        public Constant neutral() {
            return switch (op) {
                case FADD -> Constant.f32(-0f);
                case DADD -> Constant.f64(-0d);
                case FMIN, FMAX -> Constant.f32(Float.NaN);
                case DMIN, DMAX -> Constant.f64(Double.NaN);
                default -> identity;
            };
        }
    }
}
